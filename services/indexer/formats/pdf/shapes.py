"""What stands on a page. Lengths are in points, from the page's top left corner."""

from dataclasses import dataclass, field
from typing import NamedTuple

from services.indexer.formats.grids.cells import GridRow


class Face(NamedTuple):
    size: float
    is_bold: bool = False
    is_italic: bool = False
    is_fixed: bool = False


# What the file has before a word: nothing (0), a space, or a jump, as there is between cells.
SPACED, PLACED = 1, 2

# Text, its left and right edges, its baseline, its type, and what the file has before it.
Word = tuple[str, float, float, float, Face, int]


class Rule(NamedTuple):
    """A level or an upright line: where it lies across its direction, and where it runs."""

    at: float
    start: float
    end: float


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


@dataclass
class Drawing:
    """The rules are in order of `at`. Small shapes are sorted by what they may be.

    `squares` are outlines such as a check box or a radio button, `marks` strokes such as a tick,
    `blots` filled shapes, and `dots` bullets.
    `dots_per_inch` is that of the finest picture, and `curves` counts the filled outlines.
    """

    level: list[Rule] = field(default_factory=list)
    upright: list[Rule] = field(default_factory=list)
    squares: list[Box] = field(default_factory=list)
    marks: list[Box] = field(default_factory=list)
    blots: list[Box] = field(default_factory=list)
    dots: list[Box] = field(default_factory=list)
    pictured_area: float = 0.0
    dots_per_inch: float = 0.0
    curves: int = 0


@dataclass(slots=True, eq=False)
class Phrase:
    """Words on one line with no wide gap between them. `order` is its place in the file.

    Each of `seams` is a gap that is wider than a space: its position in `text`, and its two edges.
    A table that has rules stands among the phrases as one with a `grid`.
    """

    text: str
    left: float
    right: float
    base: float
    face: Face
    order: int = 0
    seams: list[tuple[int, float, float]] = field(default_factory=list)
    grid: list[GridRow] | None = None


# The phrases that share a baseline, from left to right.
Line = list[Phrase]


@dataclass
class Page:
    """`asides` are the texts that run in another direction, such as a stamp."""

    height: float
    lines: list[Line]
    drawing: Drawing = field(default_factory=Drawing)
    asides: list[Phrase] = field(default_factory=list)


def text_of(line: Line) -> str:
    return " ".join(phrase.text for phrase in line)


def step(line: Line, following: Line) -> float:
    """In ems, from one baseline to the next."""
    return (following[0].base - line[0].base) / max(line[0].face.size, following[0].face.size)


def joined(line: Line) -> Phrase:
    """In the type of its longest phrase, and bold only if all are."""
    if len(line) == 1:
        return line[0]
    main = max(line, key=lambda phrase: len(phrase.text))
    face = main.face._replace(is_bold=all(phrase.face.is_bold for phrase in line))
    return Phrase(text_of(line), line[0].left, line[-1].right, main.base, face, line[0].order)

"""Where a paragraph ends among printed lines."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median

from services.indexer.formats.pdf.shapes import Phrase
from services.indexer.formats.raised import DOWN, UP

PARAGRAPH_GAP = 1.3

BULLET = re.compile(
    r"(?:[•◦▪‣●○■►➢*–-]|\(?(?:\d{1,3}|[a-z]|[ivx]{2,4})\)|\d{1,3}\."
    r"|\d{1,2}(?:\.\d{1,2})+\.?(?= [A-Z])) "
)
BOX_TITLE = re.compile(r"note|tip|hint|warning|caution|important|danger|attention", re.IGNORECASE)
# A line of a receipt.
PRICED = re.compile(r"([A-Z][^$£€]{1,40}?) ?(-?[$£€]-?[\d,.]*\d)")
LABELLED = re.compile(r"([A-Z#][^:.!?,]{0,38}[^:!?,\s]|[A-Z]): (\S.*)")
_AMOUNT = re.compile(r"-?[$£€]-?[\d,.]*\d")
_SENTENCE_END = re.compile(rf"[.!?:][\"'”’)\]]*(?:{UP}[^{DOWN}]*{DOWN})?$")
_OPEN_END = re.compile(r"(?:[,;&-]|\b(?:the|an?|of|in|on|at|by|to|for|from|with|and|or|was|is))$")


@dataclass
class Paragraph:
    """It begins on `page`. `page_starts` are the numbers of the lines that begin a later one.

    `width` is that of the column in which it ends.
    """

    lines: list[Phrase]
    page: int
    width: float
    page_starts: list[int] = field(default_factory=list)

    @property
    def last_page(self) -> int:
        return self.page + len(self.page_starts)


def paragraphs_of(
    lines: Sequence[Phrase], page: int, width: float, has_code: bool
) -> Iterator[Paragraph]:
    """`width` is the column's. In a document that `has_code`, each listing is a paragraph."""
    steps = [(b.base - a.base) / b.face.size for a, b in pairwise(lines) if b.base > a.base]
    within = [gap for gap, line in zip(steps, lines[1:], strict=False) if line.text[0].islower()]
    pitch = min(median(within), 2.5) if within else min([*steps, 1.5]) if steps else None
    first = 0
    for number, (line, following) in enumerate(pairwise(lines), 1):
        if has_code and line.face.is_fixed and following.face.is_fixed:
            ends = following.base - line.base > 3 * line.face.size
        elif (
            has_code
            and line.face.is_fixed != following.face.is_fixed
            and _is_shifted(line, following)
        ):
            ends = True
        else:
            ends = _ends(line, following, lines[first], width, pitch)
        if ends:
            yield Paragraph(list(lines[first:number]), page, width)
            first = number
    if lines:
        yield Paragraph(list(lines[first:]), page, width)


def runs_on(paragraph: Paragraph, following: Paragraph) -> bool:
    """Whether a paragraph goes on at the top of the next column or page."""
    line, first = paragraph.lines[-1], following.lines[0]
    if abs(line.face.size - first.face.size) > 0.15 * line.face.size or _SENTENCE_END.search(
        line.text
    ):
        return False
    is_full = line.right - line.left > 0.8 * paragraph.width and line.text.count(" ") > 3
    is_open = first.text[0].islower() or bool(_OPEN_END.search(line.text))
    return (is_open or is_full) and not _ends(
        line, first, paragraph.lines[0], paragraph.width, None
    )


def _is_shifted(line: Phrase, following: Phrase) -> bool:
    size = line.face.size
    return (
        following.base - line.base > 1.5 * size or abs(line.face.size - following.face.size) > 0.5
    )


def _ends(
    line: Phrase, following: Phrase, first: Phrase, width: float, pitch: float | None
) -> bool:
    """`first` is the paragraph's first line, and `pitch` the usual step between lines, in ems."""
    size = min(line.face.size, following.face.size)
    gap = (following.base - line.base) / size
    is_apart = pitch is not None and gap > PARAGRAPH_GAP * pitch
    is_resized = abs(line.face.size - following.face.size) > 0.12 * line.face.size
    is_open = bool(_OPEN_END.search(line.text))
    # With room for the next word, the line did not end because it was full.
    word = following.text.partition(" ")[0]
    needed = (following.right - following.left) * (len(word) + 2) / max(len(following.text), 1)
    is_short = line.right - line.left + needed < 0.8 * width
    if BULLET.match(following.text) or following.text[0] in "☐☒":
        is_sure = following.text[0] in "•◦▪‣●○■►➢☐☒" or BULLET.match(first.text)
        return bool(is_sure or is_apart or is_short or _SENTENCE_END.search(line.text)) and (
            bool(is_sure) or not is_open
        )
    if line is first and BOX_TITLE.fullmatch(line.text):
        return True
    if line.face.is_fixed and _AMOUNT.fullmatch(following.text) and line.text[-1].isdigit():
        return True
    if following.base < line.base - size and pitch is not None:
        return True
    if following.text[:1].islower():
        if line is first and line.face.is_bold > following.face.is_bold and is_resized:
            return True
        return is_apart and not is_open and (is_resized or is_short or gap > 3)
    if following.text[0] == UP and (is_short or first.text[0] == UP):
        return True
    if LABELLED.match(following.text) and not is_open and (is_short or LABELLED.match(line.text)):
        return True
    if (
        line is first
        and PRICED.fullmatch(line.text)
        and (is_short or PRICED.fullmatch(following.text))
    ):
        return True
    if line is first and line.face[1:3] > following.face[1:3] and (is_short or line.face.is_bold):
        return not is_open
    if _SENTENCE_END.search(line.text):
        is_indented = following.left - line.left > 0.8 * size and not BULLET.match(line.text)
        is_new = is_indented or (following.face.is_bold and not line.face.is_bold)
        return is_apart or is_short or is_resized or is_new or pitch is None
    is_half = is_short and (line.right - line.left < width / 2 or bool(LABELLED.match(line.text)))
    return (is_apart and gap > 3) or (not is_open and (is_apart or is_resized or is_half))

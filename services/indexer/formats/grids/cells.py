"""A table's cells, and what their text looks like."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

MAX_NAME_CHARACTERS = 50

_FIGURE = re.compile(r"[^\w]{0,4}(?:[A-Z]{2,3}[ $]?)?\d[\d\s.,:/'’–-]*+[^\d]{0,8}")
_PERIOD = re.compile(r"(?:FY ?)?(?:19|20)\d\d(?:[-–/]\d\d(?:\d\d)?)?\W{0,2}")


@dataclass(eq=False, slots=True)
class GridCell:
    """A merged cell is the same object in each place that it covers."""

    text: str = ""
    is_heading: bool = False
    is_bold: bool = False


GridRow = list[GridCell]


def distinct(cells: Iterable[GridCell]) -> list[GridCell]:
    return [cell for cell in dict.fromkeys(cells) if cell.text]


def without_blanks(grid: list[GridRow]) -> list[GridRow]:
    """The rows and columns that have text, with all rows of one length."""
    filled = sorted({column for row in grid for column, cell in enumerate(row) if cell.text})
    rows = (row for row in grid if any(cell.text for cell in row))
    return [[row[at] if at < len(row) else GridCell() for at in filled] for row in rows]


def is_figure(text: str) -> bool:
    """A number, an amount or a date in figures."""
    return len(text) < 40 and bool(_FIGURE.fullmatch(text))


def is_period(text: str) -> bool:
    """A year, which may head a column although it is a number."""
    return bool(_PERIOD.fullmatch(text))


def is_name(text: str) -> bool:
    """Short, and beginning as a word does."""
    return len(text) < MAX_NAME_CHARACTERS and text.lstrip("#% ")[:1].isalpha()

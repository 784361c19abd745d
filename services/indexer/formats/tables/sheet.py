"""A sheet of cells, from a workbook or a CSV file."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

# A row's number in its file, from 1, and its cells.
Numbered = tuple[int, list[str]]


class Merge(NamedTuple):
    """The first and last rows of a merged cell, from 1, and its first and last columns, from 0."""

    top: int
    bottom: int
    left: int
    right: int


@dataclass(frozen=True)
class Sheet:
    """`rows` can be gone through once. A CSV file's sheet has no name."""

    name: str
    rows: Iterable[Numbered]
    merges: Callable[[], list[Merge]] = list
    is_hidden: bool = False

    def place(self, number: int) -> str:
        return f"sheet {self.name!r}, row {number}" if self.name else f"line {number}"

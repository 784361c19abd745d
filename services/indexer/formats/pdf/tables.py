"""A printed table, which may go on from the page before, as pieces."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

from services.indexer.formats.grids.cells import GridRow, distinct, is_figure, without_blanks
from services.indexer.formats.grids.headings import MAX_HEADING_ROWS, are_pairs, count_heading_rows
from services.indexer.formats.grids.rows import SAMPLE_ROWS, is_across, table_pieces
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.hyphens import running_text
from services.indexer.formats.pdf.paragraphs import LABELLED
from services.indexer.formats.pdf.shapes import Line
from services.indexer.formats.pieces import Piece

_TOTAL = re.compile(
    r"total|:$|\b(?:tax|vat|gst|discount|shipping|delivery|balance|due|paid|deposit)\b", re.I
)


@dataclass
class Table:
    """`columns` is None if rules gave the grid. `head` has the headings from an earlier page.

    `has_room` says that its page would have held many more rows.
    """

    grid: list[GridRow]
    page: int
    columns: Columns | None = None
    head: Sequence[GridRow] = ()
    has_room: bool = False

    @property
    def last_page(self) -> int:
        return self.page

    def heading_rows(self) -> Sequence[GridRow]:
        rows = [row for row in self.grid[:SAMPLE_ROWS] if distinct(row) and not is_across(row)]
        # A table may begin at the very foot of a page, with its headings alone.
        is_alone = len(rows) == 1 and all(cell.is_bold for cell in distinct(rows[0]))
        return self.head or (rows if is_alone else rows[: count_heading_rows(rows)])

    def take_rest_of_row(self, lines: list[Line], known: set[str]) -> list[Line]:
        """A page may begin with the last lines of a cell. Gives the lines that are left."""
        for number, line in enumerate(lines):
            under = self.columns.under(line[0]) if self.columns and len(line) == 1 else []
            if len(under) != 1 or line[0].grid or line[0].face.is_bold:
                return lines[number:]
            cell = self.grid[-1][under[0]]
            if not (under[0] and " " in cell.text and line[0].text[0].islower()):
                return lines[number:]
            cell.text = running_text([cell.text, line[0].text], known)
        return []

    def go_on_from(self, before: "Table") -> None:
        """It takes the headings of the table that ended the last page, unless it has its own."""
        if len(self.grid[0]) != len(before.grid[0]) or not (head := before.heading_rows()):
            return
        first = distinct(self.grid[0])
        if not any(is_figure(cell.text) for cell in first):
            is_bold = all(cell.is_bold for cell in first)
            below = [cell for row in self.grid[1:3] for cell in row]
            if is_bold or before.has_room or any(is_figure(cell.text) for cell in below):
                return
        self.head = head

    def pieces(self) -> Iterator[Piece]:
        """A heading with nothing under it is in no row, so it is given by itself."""
        pieces = list(self._rows())
        words = (text for piece in pieces for text in (piece.words, *chain(*piece.cells)))
        told = "\n".join(words)
        for row in self.grid[:MAX_HEADING_ROWS] if not self.head else ():
            if untold := [cell.text for cell in distinct(row) if not _is_in(cell.text, told)]:
                yield Piece("paragraph", " ".join(untold))
        yield from pieces

    def _rows(self) -> Iterator[Piece]:
        for cell in chain(*self.head):
            cell.is_heading = True
        grid = without_blanks([*self.head, *self.grid])
        texts = [cell.text for row in grid for cell in distinct(row)]
        if len(grid) == 1 and self.heading_rows() and not any(map(is_figure, texts)):
            yield Piece("paragraph", " ".join(texts))
            return
        if not self.head and _have_own_labels(texts, len(grid)):
            yield from map(_labelled, texts)
            return
        if not self.head:
            grid, labelled = _without_labelled_columns(grid)
            yield from map(_labelled, labelled)
        if len(grid) > 2 and 2 * len(distinct(grid[0])) <= len(grid[0]) and are_pairs(grid[1:]):
            yield from (Piece("paragraph", cell.text) for cell in distinct(grid.pop(0)))
        yield from _with_totals(table_pieces(grid))


def _is_in(text: str, told: str) -> bool:
    """A cell's text may have been cut at a colon, into a label and a value."""
    return all(part.strip() in told for part in text.split(":"))


def _have_own_labels(texts: list[str], rows: int) -> bool:
    """As in the head of a letter, or in a line of a form."""
    count = sum(bool(LABELLED.fullmatch(text)) for text in texts)
    if not count or texts[0].endswith(":"):
        return False
    return rows == 1 or 2 * count > len(texts)


def _without_labelled_columns(grid: list[GridRow]) -> tuple[list[GridRow], list[str]]:
    """A block of such lines as "Date: 3 May" may only happen to stand beside a table."""
    columns = [distinct(column) for column in zip(*grid, strict=True)]
    apart = [
        at
        for at, cells in enumerate(columns)
        if len(cells) > 1 and all(LABELLED.fullmatch(cell.text) for cell in cells)
    ]
    if not apart or len(grid[0]) - len(apart) < 2:
        return grid, []
    rest = [[cell for at, cell in enumerate(row) if at not in apart] for row in grid]
    return without_blanks(rest), [cell.text for at in apart for cell in columns[at]]


def _labelled(text: str) -> Piece:
    pair = LABELLED.fullmatch(text)
    return Piece("field", cells=[(pair[1], pair[2])]) if pair else Piece("paragraph", text)


def _with_totals(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """An invoice sets "Subtotal" in its column of prices, whose heading does not apply to it."""
    over_figures: set[str] = set()
    for piece in pieces:
        if piece.kind == "row" and len(piece.cells) == 2:
            (heading, label), (_, amount) = piece.cells
            if heading in over_figures and _TOTAL.search(label) and is_figure(amount):
                yield Piece("field", level=piece.level, cells=[(label.rstrip(": "), amount)])
                continue
        over_figures.update(heading for heading, value in piece.cells if is_figure(value))
        yield piece

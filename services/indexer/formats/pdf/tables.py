"""A printed table, which may go on from the page before, as pieces."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from services.indexer.formats.grids.cells import GridRow, distinct, is_figure, without_blanks
from services.indexer.formats.grids.headings import are_pairs, count_heading_rows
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
    """`columns` is None if rules gave the grid. `head` has the headings from an earlier page."""

    grid: list[GridRow]
    page: int
    columns: Columns | None = None
    head: Sequence[GridRow] = ()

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
            if is_bold or any(is_figure(cell.text) for cell in below):
                return
        self.head = head

    def pieces(self) -> Iterator[Piece]:
        for cell in (cell for row in self.head for cell in row):
            cell.is_heading = True
        grid = without_blanks([*self.head, *self.grid])
        texts = [cell.text for row in grid for cell in distinct(row)]
        if len(grid) == 1 and self.heading_rows() and not any(map(is_figure, texts)):
            yield Piece("paragraph", " ".join(texts))
            return
        pairs = [LABELLED.fullmatch(text) for text in texts]
        has_own_labels = any(pairs) if len(grid) == 1 else 2 * sum(map(bool, pairs)) > len(texts)
        if not self.head and has_own_labels and not any(text.endswith(":") for text in texts[:1]):
            # Each cell has its own label, as in the head of a letter.
            for text, pair in zip(texts, pairs, strict=True):
                yield (
                    Piece("field", cells=[(pair[1], pair[2])]) if pair else Piece("paragraph", text)
                )
            return
        if len(grid) > 2 and 2 * len(distinct(grid[0])) <= len(grid[0]) and are_pairs(grid[1:]):
            yield from (Piece("paragraph", cell.text) for cell in distinct(grid.pop(0)))
        yield from _with_totals(table_pieces(grid))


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

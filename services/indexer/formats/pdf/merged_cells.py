"""Cells that cover several rows or columns, in a table where no rules show it."""

from services.indexer.formats.grids.cells import GridRow, is_figure, is_period
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.shapes import Phrase
from services.indexer.formats.pdf.stacks import middle

MAX_MERGED_ROWS = 30

# A line's or a row's phrases, by the column in which they begin.
Cells = dict[int, list[Phrase]]


def spread_headings(grid: list[GridRow], first: Cells, columns: Columns) -> None:
    """A heading that is centred over several columns may touch only one of them."""
    top, below = grid[:2]
    if any(is_figure(cell.text) and not is_period(cell.text) for cell in below):
        return
    groups = [at for at in first if at and below[at].text]
    has_corner = not (top[0].text and below[0].text)
    if not (groups and has_corner):
        return
    is_centred = any(abs(first[at][0].left - columns.spans[at][0]) > 3 for at in groups)
    middles = {at: (first[at][0].left + first[at][0].right) / 2 for at in groups}
    for at, (left, right) in enumerate(columns.spans):
        if at and not top[at].text and below[at].text:
            nearest = min(groups, key=lambda n: abs(middles[n] - (left + right) / 2))
            before = max((n for n in groups if n < at), default=None)
            if (chosen := nearest if is_centred else before) is not None:
                top[at] = top[chosen]


def spread_down(grid: list[GridRow], rows: list[Cells]) -> None:
    """A cell that is stored with one row, but stands midway between it and a later one."""
    for number, cells in enumerate(rows):
        top = min(map(middle, cells.values()))
        for column, phrases in cells.items():
            slack = 0.3 * phrases[0].face.size
            if middle(phrases) - top < slack:
                continue
            for last in range(number + 1, min(len(rows), number + MAX_MERGED_ROWS)):
                if grid[last][column].text:
                    break
                bottom = min(map(middle, rows[last].values()))
                if abs((top + bottom) / 2 - middle(phrases)) < slack:
                    for row in grid[number + 1 : last + 1]:
                        row[column] = grid[number][column]
                    break

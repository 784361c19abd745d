"""Which of a table's first rows are headings, and each column's full heading."""

from collections.abc import Sequence

from services.indexer.formats.grids.cells import (
    GridCell,
    GridRow,
    distinct,
    is_figure,
    is_name,
    is_period,
)

MAX_HEADING_CHARACTERS = 200
MAX_HEADING_ROWS = 4


def count_heading_rows(rows: Sequence[GridRow], is_expected: bool = False) -> int:
    """Where headings are expected, as in a sheet, the first row has them unless it cannot."""
    if len(rows) < 2 or not _are_headings(rows, is_expected):
        return 0
    count = 1
    while count < min(MAX_HEADING_ROWS, len(rows) - 1) and _go_on(
        rows[count - 1], rows[count], rows[count + 1 :], count == 1
    ):
        count += 1
    return count


def column_headings(head: Sequence[GridRow]) -> list[str]:
    """Each column's headings from the top down: "Summer Adult fare".

    Without merged cells, as in CSV, a heading also stands over the empty cells to its right.
    """
    rows = [list(row) for row in head]
    for above, below in zip(rows, head[1:], strict=False):
        for at in range(1, min(len(above), len(below))):
            is_group = below[at].text and below[at - 1].text and below[at - 1] is not above[at - 1]
            if is_group and not above[at].text and not _has_merged(head[0]):
                above[at] = above[at - 1]
    columns = ([row[at] for row in rows if at < len(row)] for at in range(max(map(len, rows))))
    return [" ".join(cell.text for cell in distinct(column)).rstrip(":") for column in columns]


def are_pairs(rows: Sequence[GridRow]) -> bool:
    """Whether the columns are by turns labels and their values, as on an invoice."""
    if len(rows[0]) % 2:
        return False
    labels = distinct(cell for row in rows for cell in row[::2])
    values = distinct(cell for row in rows for cell in row[1::2])
    if not labels or 2 * len(values) < len(labels):
        return False
    if sum(label.text.endswith(":") for label in labels) > 0.6 * len(labels):
        return True
    if all(is_name(label.text) for label in labels):
        if all(label.is_bold for label in labels) and not rows[0][1].is_bold:
            return True
        has_value = any(_is_value(cell.text) for cell in rows[0][1::2])
        return has_value and not any(cell.is_bold or cell.is_heading for cell in rows[0][1::2])
    return False


def _are_headings(rows: Sequence[GridRow], is_expected: bool) -> bool:
    cells = distinct(rows[0])
    if any(len(cell.text) > MAX_HEADING_CHARACTERS for cell in cells):
        return False
    if all(cell.is_heading for cell in cells):
        return True
    if (cells[0].is_heading and not cells[-1].is_heading) or are_pairs(rows):
        return False
    if all(cell.is_bold or cell.is_heading for cell in cells):
        return not all(cell.is_bold for row in rows for cell in distinct(row))
    if cells[0].is_bold and rows[0][0].text and not any(cell.is_bold for cell in cells[1::2]):
        return False
    figures = [at for at, cell in enumerate(rows[0]) if is_figure(cell.text)]
    if figures and not _figures_may_head(rows, figures):
        return False
    if is_expected:
        return not any(len(cell.text.split()) > 5 and cell.text[-1] == "." for cell in cells)
    are_names = all(is_name(c.text) or is_figure(c.text) or c.text == "#" for c in cells)
    if not are_names or any(cell.text.endswith(":") for cell in cells):
        return False
    return len(rows[0]) > 2 or not rows[0][0].text or _has_figures(rows[1:], 1)


def _figures_may_head(rows: Sequence[GridRow], figures: list[int]) -> bool:
    """Years over amounts, or sizes over a table whose corner is empty."""
    first = rows[0]
    if all(is_period(first[at].text) for at in figures):
        below = [row[at].text for row in rows[1:] for at in figures if at < len(row)]
        return len(first) > 2 and 2 * sum(map(is_period, below)) < len(below)
    is_corner_a_name = is_name(first[0].text) and _has_figures(rows[1:], 0)
    return len(first) > 2 and (not first[0].text or is_corner_a_name)


def _go_on(above: GridRow, row: GridRow, below: Sequence[GridRow], is_second: bool) -> bool:
    """Whether `row` is a further row of headings."""
    cells = distinct(row)
    if len(cells) < 2 or any(len(cell.text) > MAX_HEADING_CHARACTERS for cell in cells):
        return False
    if all(cell.is_heading for cell in cells) or (_has_merged(above) and row[0] is above[0]):
        return True
    if any(is_figure(cell.text) and not is_period(cell.text) for cell in cells):
        return False
    filled = [at for at, cell in enumerate(row[: len(above)]) if at and cell.text]
    is_over_figures = bool(filled) and all(_has_figures(below, at) for at in filled)
    has_corner = not row[0].text or row[0] is above[0] or (is_second and not above[0].text)
    if _has_merged(above):
        return has_corner or is_over_figures or all(cell.is_bold for cell in cells)
    has_gaps = any(not above[at].text for at in filled)
    are_years = all(is_period(row[at].text) for at in filled)
    if is_over_figures and (has_gaps or (not row[0].text and not are_years)):
        return True
    return has_gaps and has_corner and all(cell.is_bold for cell in cells)


def _has_merged(row: GridRow) -> bool:
    filled: list[GridCell] = [cell for cell in row if cell.text]
    return len(set(filled)) < len(filled)


def _has_figures(rows: Sequence[GridRow], at: int) -> bool:
    texts = [row[at].text for row in rows if at < len(row) and len(row[at].text.strip("-–—"))]
    return bool(texts) and sum(map(is_figure, texts)) >= 0.8 * len(texts)


def _is_value(text: str) -> bool:
    """A code, a date, an amount or an address, and not a heading such as "Q1" or "Sales 2024"."""
    figures = sum(map(str.isdigit, text))
    is_dated = any(map(is_period, text.split())) and figures == 4
    return "@" in text or (figures > 2 and not is_dated) or (text[:1].isdigit() and not is_dated)

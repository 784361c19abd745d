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
from services.indexer.formats.grids.labels import (
    is_like,
    is_placeholder,
    is_series,
    is_unit,
    is_usual_label,
    is_value,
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
    # In a row of units, a dash says that the column has none.
    named = ([cell.text for cell in distinct(column) if cell.text != "-"] for column in columns)
    return [" ".join(names).rstrip(":") for names in named]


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
    if not all(is_name(label.text) for label in labels):
        return False
    if all(label.is_bold for label in labels) and not rows[0][1].is_bold:
        return True
    if any(cell.is_bold or cell.is_heading for cell in rows[0][1::2]):
        return False
    return any(is_value(cell.text) for cell in rows[0][1::2]) or _is_form(rows)


def _is_form(rows: Sequence[GridRow]) -> bool:
    """Two columns with the usual labels down the first, and none at the top of the second."""
    if len(rows[0]) != 2 or not rows[0][1].text or is_usual_label(rows[0][1].text):
        return False
    usual = sum(is_usual_label(text) for text in _column(rows[1:], 0))
    is_labelled_throughout = usual == len(rows) - 1 and is_usual_label(rows[0][0].text)
    if is_labelled_throughout and not any(map(is_usual_label, rows[0][1].text.split())):
        return True
    return usual > 1 and 2 * usual >= len(rows) - 1 and not _has_figures(rows[1:], 1)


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
    if figures and not _figures_may_head(rows, figures, is_expected):
        return False
    if is_expected:
        return _is_unlike_the_rest(rows)
    are_names = all(is_name(c.text) or is_figure(c.text) or c.text == "#" for c in cells)
    if not are_names or any(cell.text.endswith(":") for cell in cells):
        return False
    return len(rows[0]) > 2 or not rows[0][0].text or _has_figures(rows[1:], 1)


def _is_unlike_the_rest(rows: Sequence[GridRow]) -> bool:
    """Words over figures are headings. A sentence is not, nor an address over other addresses."""
    tops = {at: cell.text for at, cell in enumerate(rows[0]) if cell.text}
    if any(is_like(text, _column(rows[1:], at)) for at, text in tops.items()):
        return False
    if any(_has_figures(rows[1:], at) for at in tops):
        return True
    long = (text for text in tops.values() if len(text.split()) > 5)
    return not any(text.endswith(".") or text[0].islower() for text in long)


def _figures_may_head(rows: Sequence[GridRow], figures: list[int], is_expected: bool) -> bool:
    """Years over amounts, dates over words, or sizes over a table whose corner is empty."""
    first, body = rows[0], rows[1:]
    if len(first) <= 2:
        return False
    below = [text for at in figures for text in _column(body, at)]
    are_over_words = bool(below) and not any(map(is_figure, below))
    if is_expected and (are_over_words or is_series([first[at].text for at in figures])):
        return not any(is_series([cell.text for cell in row[figures[0] :]]) for row in body)
    if all(is_period(first[at].text) for at in figures):
        return 2 * sum(map(is_period, below)) < len(below)
    return not first[0].text or (is_name(first[0].text) and _has_figures(body, 0))


def _go_on(above: GridRow, row: GridRow, below: Sequence[GridRow], is_second: bool) -> bool:
    """Whether `row` is a further row of headings."""
    cells = distinct(row)
    filled = [at for at, cell in enumerate(row[: len(above)]) if at and cell.text]
    if len(cells) == 1:
        return bool(filled) and is_unit(cells[0].text) and _has_figures(below, filled[0])
    if not cells or any(len(cell.text) > MAX_HEADING_CHARACTERS for cell in cells):
        return False
    if all(cell.is_heading for cell in cells) or (_has_merged(above) and row[0] is above[0]):
        return True
    if any(is_figure(cell.text) and not is_period(cell.text) for cell in cells):
        return False
    over_figures = [_has_figures(below, at) for at in filled]
    is_over_figures = bool(filled) and all(over_figures)
    has_corner = not row[0].text or row[0] is above[0] or (is_second and not above[0].text)
    is_bold = all(cell.is_bold for cell in cells)
    has_placeholder = any(is_placeholder(cell.text) for cell in cells)
    # A name for every column, though only some of the columns hold figures.
    names_all = len(cells) == len(row) and all(is_name(cell.text) for cell in cells)
    names_all = names_all and any(over_figures) and not has_placeholder
    if _has_merged(above):
        return has_corner or is_over_figures or is_bold or names_all
    has_gaps = any(not above[at].text for at in filled)
    if has_gaps and has_placeholder and not has_corner:
        return False
    are_years = all(is_period(row[at].text) for at in filled)
    if is_over_figures and (has_gaps or (not row[0].text and not are_years)):
        return True
    return has_gaps and (names_all or (has_corner and is_bold))


def _has_merged(row: GridRow) -> bool:
    filled: list[GridCell] = [cell for cell in row if cell.text]
    return len(set(filled)) < len(filled)


def _has_figures(rows: Sequence[GridRow], at: int) -> bool:
    texts = _column(rows, at)
    return bool(texts) and sum(map(is_figure, texts)) >= 0.8 * len(texts)


def _column(rows: Sequence[GridRow], at: int) -> list[str]:
    """Less its empty cells, and those with only a dash."""
    return [row[at].text for row in rows if at < len(row) and row[at].text.strip("-–—")]

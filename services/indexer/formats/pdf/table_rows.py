"""The lines of a table without boxed cells, as a grid. A row may take several lines."""

from collections.abc import Sequence
from itertools import pairwise

from services.indexer.formats.grids.cells import GridCell, GridRow, is_figure
from services.indexer.formats.pdf.aligned_tables import WRAP_STEP, step
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.hyphens import running_text
from services.indexer.formats.pdf.shapes import Line, Phrase, Rule, joined

# A line's or a row's phrases, by the column in which they begin.
_Cells = dict[int, list[Phrase]]


def grid_of(
    lines: list[Line], columns: Columns, rules: Sequence[Rule], known: set[str]
) -> list[GridRow]:
    placed = [_placed(line, columns) for line in lines]
    steps = [step(*pair) for pair in pairwise(lines)]
    ruled = [_is_ruled(*pair, columns, rules) for pair in pairwise(lines)]
    tight = 1.18 * min((gap for gap in steps if gap > 0.85), default=1.2)
    breaks = [is_ruled or gap > tight for is_ruled, gap in zip(ruled, steps, strict=True)]
    # Where rows are set apart, lines that are not belong together.
    is_spaced = sum(breaks[1:]) >= max(1, len(breaks) / 8)
    rows = placed[:1]
    for cells, gap, is_break in zip(placed[1:], steps, breaks, strict=True):
        if not is_break and gap < 1.1 * WRAP_STEP and _continues(rows[-1], cells, gap, is_spaced):
            for column, phrases in cells.items():
                rows[-1].setdefault(column, []).extend(phrases)
        else:
            rows.append(cells)
    grid = [_row(cells, columns, known) for cells in rows]
    if len(rows) > 2:
        _spread_headings(grid, rows[0], columns)
    return grid


def _placed(line: Line, columns: Columns) -> _Cells:
    by_column: dict[int, Line] = {}
    for phrase in line:
        distances = [abs(left - phrase.left) for left, _ in columns.spans]
        under = columns.under(phrase) or [distances.index(min(distances))]
        by_column.setdefault(under[0], []).append(phrase)
    return {column: [joined(phrases)] for column, phrases in by_column.items()}


def _is_ruled(line: Line, following: Line, columns: Columns, rules: Sequence[Rule]) -> bool:
    width = columns.spans[-1][1] - columns.spans[0][0]
    top, bottom = line[0].base, following[0].base - following[0].face.size / 2
    return any(top < rule.at < bottom and rule.end - rule.start > 0.7 * width for rule in rules)


def _continues(row: _Cells, cells: _Cells, gap: float, is_spaced: bool) -> bool:
    pairs = [(row[column][-1], own[0]) for column, own in cells.items() if column in row]
    if any(is_figure(above.text) and is_figure(below.text) for above, below in pairs):
        return False
    if _opens_with_label(cells):
        return False
    if gap < 0.85 or (is_spaced and 0 not in row and not _is_bold(row)):
        return True
    if _is_bold(row) != _is_bold(cells) and len(cells) > 1:
        return False
    if len(pairs) < len(cells):
        return False
    runs_on = any(
        b.text[0] == "(" or (b.text[0].islower() and not a.text[0].islower()) for a, b in pairs
    )
    runs_on = runs_on or any(
        above.text.endswith((",", "-")) and len(above.text) > 1 for above, _ in pairs
    )
    if 0 not in cells:
        return is_spaced or runs_on or len(cells) == 1 or len(cells) < len(row) - 1
    if len(cells) < len(row):
        return runs_on or (
            is_spaced and _is_bold(row) == _is_bold(cells) and _is_full(row[0], cells[0])
        )
    return runs_on and (is_spaced or _is_bold(cells))


def _opens_with_label(cells: _Cells) -> bool:
    label, *values = (own[0] for own in cells.values())
    is_marked = label.text.endswith(":") or (label.face.is_bold and not _is_bold(cells))
    return bool(values) and is_marked and not label.text[0].islower()


def _is_full(above: list[Phrase], below: list[Phrase]) -> bool:
    """A first cell that wraps has several words, and goes on at the same edge."""
    return (
        " " in above[-1].text
        and abs(above[-1].left - below[0].left) < 2
        and not above[-1].text.endswith(":")
    )


def _is_bold(cells: _Cells) -> bool:
    return all(own[0].face.is_bold for own in cells.values())


def _row(cells: _Cells, columns: Columns, known: set[str]) -> GridRow:
    row = [GridCell() for _ in columns.spans]
    for column, phrases in cells.items():
        text = running_text([phrase.text for phrase in phrases], known)
        cell = GridCell(text, is_bold=all(phrase.face.is_bold for phrase in phrases))
        for at in {column, *(n for n in columns.under(phrases[0]) if n not in cells)}:
            row[at] = cell
    return row


def _spread_headings(grid: list[GridRow], first: _Cells, columns: Columns) -> None:
    """A heading that is centred over several columns may touch only one of them."""
    top, below = grid[:2]
    if any(is_figure(cell.text) and len(cell.text) != 4 for cell in below):
        return
    groups = [at for at in first if at and below[at].text]
    is_centred = any(abs(first[at][0].left - columns.spans[at][0]) > 3 for at in groups)
    has_corner = not (top[0].text and below[0].text)
    if not (groups and has_corner):
        return
    for at, (left, right) in enumerate(columns.spans):
        if at and not top[at].text and below[at].text:
            middles = {n: (first[n][0].left + first[n][0].right) / 2 for n in groups}
            nearest = min(groups, key=lambda n: abs(middles[n] - (left + right) / 2))
            before = max((n for n in groups if n < at), default=None)
            if (chosen := nearest if is_centred else before) is not None:
                top[at] = top[chosen]

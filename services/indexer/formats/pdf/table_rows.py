"""The lines of a table without boxed cells, as a grid. A row may take several lines."""

from collections.abc import Sequence
from itertools import pairwise

from services.indexer.formats.grids.cells import GridCell, GridRow, is_figure
from services.indexer.formats.pdf.aligned_tables import WRAP_STEP, bands_of
from services.indexer.formats.pdf.alignment import Columns
from services.indexer.formats.pdf.hyphens import running_text
from services.indexer.formats.pdf.merged_cells import Cells, spread_down, spread_headings
from services.indexer.formats.pdf.shapes import Line, Phrase, Rule, joined, step


def grid_of(
    lines: list[Line], columns: Columns, rules: Sequence[Rule], known: set[str]
) -> list[GridRow]:
    bands = bands_of(lines)
    if len(bands) == 1 and _is_stored_by_column(lines):
        bands = [[line] for line in lines]
    joints = [(above[-1], below[0]) for above, below in pairwise(bands)]
    steps = [step(*pair) for pair in pairwise(lines)]
    tight = 1.18 * min((gap for gap in steps if gap > 0.85), default=1.2)
    breaks = [step(*joint) > tight or _is_ruled(*joint, columns, rules) for joint in joints]
    # Where rows are set apart, lines that are not belong together.
    is_spaced = sum(breaks[1:]) >= max(1, len(breaks) / 8)
    rows = _rows_of(bands[0], columns)
    for band, joint, is_break in zip(bands[1:], joints, breaks, strict=True):
        cells, *others = _rows_of(band, columns)
        gap = step(*joint)
        is_close = not is_break and gap < 1.1 * WRAP_STEP and len(band) == 1
        if is_close and _continues(rows[-1], cells, gap, is_spaced):
            for column, phrases in cells.items():
                rows[-1].setdefault(column, []).extend(phrases)
        else:
            rows += [cells, *others]
    grid = [_row(cells, columns, known) for cells in rows]
    if len(rows) > 2:
        spread_headings(grid, rows[0], columns)
    spread_down(grid, rows)
    return grid


def _is_stored_by_column(lines: list[Line]) -> bool:
    """And not a single row of wrapped cells."""
    return sum(len(line) > 1 and not line[0].text[0].islower() for line in lines) > 1


def _rows_of(band: list[Line], columns: Columns) -> list[Cells]:
    """A band is one row, unless a cell that is merged downwards ties several together."""
    if len(band) == 1:
        return [_placed(band[0], columns)]
    placed = [item for line in band for item in _placed(line, columns).items()]
    rows: list[Cells] = []
    last = len(columns.spans)
    for column, phrases in sorted(placed, key=lambda item: item[1][0].order):
        if column < last:
            rows.append({})
        rows[-1].setdefault(column, []).extend(phrases)
        last = column
    return rows


def _placed(line: Line, columns: Columns) -> Cells:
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


def _continues(row: Cells, cells: Cells, gap: float, is_spaced: bool) -> bool:
    """Whether a line that is close under a row is more of that row."""
    pairs = [(row[column][-1], own[0]) for column, own in cells.items() if column in row]
    has_next_figure = any(is_figure(above.text) and is_figure(below.text) for above, below in pairs)
    if has_next_figure or _opens_with_label(cells):
        return False
    if gap < 0.85 or (is_spaced and 0 not in row and not _is_bold(row)):
        return True
    is_alike = _is_bold(row) == _is_bold(cells)
    if not is_alike and len(cells) > 1:
        return False
    if len(pairs) < len(cells):
        return list(row) == [0] and 0 in cells and _ends_tall_cell(row[0], cells[0][0])
    runs_on = any(_runs_on(above.text, below.text) for above, below in pairs)
    if 0 not in cells:
        return is_spaced or runs_on or len(cells) == 1 or len(cells) < len(row) - 1
    if len(cells) < len(row):
        return runs_on or (is_spaced and is_alike and _is_full(row[0], cells[0]))
    return runs_on and (is_spaced or _is_bold(cells))


def _runs_on(above: str, below: str) -> bool:
    is_left_open = above.endswith((",", "-")) and len(above) > 1
    return is_left_open or below[0] == "(" or (below[0].islower() and not above[0].islower())


def _ends_tall_cell(above: list[Phrase], below: Phrase) -> bool:
    """A spreadsheet sets a row's other cells level with the last line of its tallest."""
    is_label = above[-1].text.endswith(":")
    return below.text[0].islower() and not above[0].text[0].islower() and not is_label


def _opens_with_label(cells: Cells) -> bool:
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


def _is_bold(cells: Cells) -> bool:
    return all(own[0].face.is_bold for own in cells.values())


def _row(cells: Cells, columns: Columns, known: set[str]) -> GridRow:
    row = [GridCell() for _ in columns.spans]
    for column, phrases in cells.items():
        text = running_text([phrase.text for phrase in phrases], known)
        cell = GridCell(text, is_bold=all(phrase.face.is_bold for phrase in phrases))
        for at in {column, *(n for n in columns.under(phrases[0]) if n not in cells)}:
            row[at] = cell
    return row

"""The separate tables on a sheet, each as a grid."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise

from services.indexer.formats.files import File
from services.indexer.formats.grids.cells import (
    GridCell,
    GridRow,
    distinct,
    is_figure,
    is_name,
    is_period,
)
from services.indexer.formats.grids.labels import is_placeholder, is_usual_label
from services.indexer.formats.opening import check_expansion
from services.indexer.formats.tables.sheet import Merge, Numbered

# A larger sheet is one table, and is not held in memory.
MAX_DIVIDED_ROWS = 5000
MAX_DIVIDED_CELLS = 1_000_000
MAX_DEPTH = 8
# Each empty column that is tried as a border costs a pass over the sheet.
MAX_GAPS = 10

NumberedGrid = Iterable[tuple[int, GridRow]]


def tables_of(file: File, rows: Iterator[Numbered], merges: list[Merge]) -> Iterator[NumberedGrid]:
    """`rows` all have some text."""
    opening, cells = [], 0
    for row in rows:
        opening.append(row)
        if len(opening) == MAX_DIVIDED_ROWS or (cells := cells + len(row[1])) > MAX_DIVIDED_CELLS:
            break
    if not opening:
        return
    columns = _used_columns(opening)
    is_all = len(opening) < MAX_DIVIDED_ROWS and cells <= MAX_DIVIDED_CELLS
    if is_all and len(opening) * len(columns) <= MAX_DIVIDED_CELLS:
        yield from _divided(list(_merged(file, opening, merges, columns)), 0)
    else:
        yield _merged(file, chain(opening, rows), merges, columns)


def _used_columns(rows: list[Numbered]) -> list[int]:
    """Those with text, and the first of each gap, so that one far cell does not widen all rows."""
    used = {at for _, texts in rows for at, text in enumerate(texts) if text}
    return sorted(used | {at + 1 for at in used - {max(used)}})


def _merged(
    file: File, rows: Iterable[Numbered], merges: list[Merge], columns: list[int]
) -> Iterator[tuple[int, GridRow]]:
    """Text in any other column than those comes at the end of its row."""
    starting: dict[int, list[Merge]] = defaultdict(list)
    for merge in merges:
        starting[merge.top].append(merge)
    places, size = {column: at for at, column in enumerate(columns)}, 0
    # The merged cells that reach down to this row, by the place at which they begin.
    reaching: dict[int, tuple[Merge, GridCell]] = {}
    for number, texts in rows:
        check_expansion(file, size := size + len(columns), file.size)
        row = [GridCell(" ".join(texts[at].split()) if at < len(texts) else "") for at in columns]
        reaching = {at: each for at, each in reaching.items() if each[0].bottom >= number}
        for merge in starting.pop(number, ()):
            if merge.left in places:
                reaching[places[merge.left]] = merge, row[places[merge.left]]
        end = 0
        for start, (merge, cell) in sorted(reaching.items()):
            covered = range(max(start, end), end := max(end, bisect_right(columns, merge.right)))
            for at in covered:
                row[at] = row[at] if row[at].text else cell
        others = (text for at, text in enumerate(texts) if text and at not in places)
        yield number, row + [GridCell(" ".join(text.split())) for text in others]


def _divided(rows: list[tuple[int, GridRow]], depth: int) -> Iterator[NumberedGrid]:
    """Cut at empty columns and empty rows, where what lies beyond is a table of its own."""
    filled = sorted({at for _, row in rows for at, cell in enumerate(row) if cell.text})
    if depth < MAX_DEPTH:
        gaps = [after for before, after in pairwise(filled) if after - before > 1]
        for after in gaps[:MAX_GAPS]:
            sides = _part(rows, 0, after), _part(rows, after, None)
            if _stand_apart(*sides):
                yield from (table for side in sides for table in _divided(side, depth + 1))
                return
        if len(starts := list(_starts(rows))) > 1:
            for first, last in pairwise([*starts, len(rows)]):
                yield from _divided(rows[first:last], depth + 1)
            return
    yield [(number, [row[at] for at in filled]) for number, row in rows]


def _part(
    rows: list[tuple[int, GridRow]], start: int, end: int | None
) -> list[tuple[int, GridRow]]:
    return [(n, row[start:end]) for n, row in rows if any(cell.text for cell in row[start:end])]


def _columns(row: GridRow) -> list[int]:
    return [at for at, cell in enumerate(row) if cell.text]


def _has_several_cells(row: GridRow) -> bool:
    return len(distinct(row)) > 1


def _stand_apart(left: list[tuple[int, GridRow]], right: list[tuple[int, GridRow]]) -> bool:
    """An empty column may only be a margin between a table's labels and its figures."""
    wide = [[(n, row) for n, row in side if _has_several_cells(row)] for side in (left, right)]
    if not all(len(side) > 1 for side in wide):
        return False
    (top, first), (other_top, other) = wide[0][0], wide[1][0]
    repeats = first[_columns(first)[0]].text == other[_columns(other)[0]].text
    return abs(top - other_top) > 1 or repeats or abs(wide[0][-1][0] - wide[1][-1][0]) > 1


def _starts(rows: Sequence[tuple[int, GridRow]]) -> Iterator[int]:
    """After an empty row, a row of names, perhaps under a title, begins another table."""
    yield 0
    last: GridRow | None = None
    for at, (number, row) in enumerate(rows):
        if last and number > rows[at - 1][0] + 1:
            following = [each for _, each in rows[at : at + 5] if _has_several_cells(each)]
            if len(following) > 1 and _is_new(following[0], following[1], last):
                yield at
                last = None
        last = row if _has_several_cells(row) else last


def _is_new(row: GridRow, below: GridRow, last: GridRow) -> bool:
    columns = _columns(row)
    if not all(is_name(row[at].text) or is_period(row[at].text) for at in columns):
        return False
    if any(is_placeholder(row[at].text) for at in columns):
        return False
    if all(is_usual_label(row[at].text) and not is_usual_label(below[at].text) for at in columns):
        return True
    is_moved = not set(columns) <= {*range(_columns(last)[0], _columns(last)[-1] + 1)}
    are_words = [at for at in columns if not is_figure(row[at].text)]
    over_figures = [at for at in columns if is_figure(below[at].text) or is_figure(last[at].text)]
    are_years = all(is_period(row[at].text) and not is_period(below[at].text) for at in columns[1:])
    is_narrower = columns == _columns(below) and len(columns) < len(_columns(last)) - 1
    is_over_figures = bool(over_figures) and set(over_figures) <= set(are_words)
    return is_over_figures or are_years or (is_moved and columns == _columns(below)) or is_narrower

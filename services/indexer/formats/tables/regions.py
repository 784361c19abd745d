"""The separate tables on a sheet, each as a grid."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

from services.indexer.formats.grids.cells import GridCell, GridRow, is_figure, is_name, is_period
from services.indexer.formats.tables.sheet import Merge, Numbered

# A longer sheet is one table, and is not held in memory.
MAX_DIVIDED_ROWS = 5000
MAX_DEPTH = 8

NumberedGrid = Iterable[tuple[int, GridRow]]


def tables_of(rows: Iterator[Numbered], merges: list[Merge]) -> Iterator[NumberedGrid]:
    """`rows` all have some text."""
    opening = list(islice(rows, MAX_DIVIDED_ROWS))
    if not opening:
        return
    if len(opening) == MAX_DIVIDED_ROWS:
        first = min(next(at for at, text in enumerate(cells) if text) for _, cells in opening)
        width = max(len(cells) for _, cells in opening)
        grid = _merged(chain(opening, rows), merges, width)
        yield ((n, row if any(c.text for c in row[:first]) else row[first:]) for n, row in grid)
        return
    width = max(at + 1 for _, cells in opening for at, text in enumerate(cells) if text)
    yield from _divided(list(_merged(opening, merges, width)), 0)


def _merged(
    rows: Iterable[Numbered], merges: list[Merge], width: int
) -> Iterator[tuple[int, GridRow]]:
    starting: dict[int, list[Merge]] = defaultdict(list)
    for merge in merges:
        starting[merge.top].append(merge)
    reaching: list[tuple[Merge, GridCell]] = []
    for number, texts in rows:
        row = [GridCell(" ".join(text.split())) for text in texts] + [
            GridCell() for _ in range(width - len(texts))
        ]
        reaching = [(merge, cell) for merge, cell in reaching if merge.bottom >= number]
        reaching += [(m, row[m.left]) for m in starting.pop(number, ()) if m.left < len(row)]
        for merge, cell in reaching:
            for column in range(merge.left, min(merge.right + 1, len(row))):
                row[column] = row[column] if row[column].text else cell
        yield number, row


def _divided(rows: list[tuple[int, GridRow]], depth: int) -> Iterator[NumberedGrid]:
    """Cut at empty columns and empty rows, where what lies beyond is a table of its own."""
    filled = sorted({at for _, row in rows for at, cell in enumerate(row) if cell.text})
    if depth < MAX_DEPTH:
        for before, after in pairwise(filled):
            sides = (_part(rows, 0, after), _part(rows, after, None)) if after - before > 1 else ()
            if sides and _stand_apart(*sides):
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


def _count(row: GridRow) -> int:
    return len({cell for cell in row if cell.text})


def _stand_apart(left: list[tuple[int, GridRow]], right: list[tuple[int, GridRow]]) -> bool:
    """An empty column may only be a margin between a table's labels and its figures."""
    wide = [[(n, row) for n, row in side if _count(row) > 1] for side in (left, right)]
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
            following = [each for _, each in rows[at : at + 5] if _count(each) > 1]
            if len(following) > 1 and _is_new(following[0], following[1], last):
                yield at
                last = None
        last = row if _count(row) > 1 else last


def _is_new(row: GridRow, below: GridRow, last: GridRow) -> bool:
    columns = _columns(row)
    if not all(is_name(row[at].text) or is_period(row[at].text) for at in columns):
        return False
    is_moved = not set(columns) <= {*range(_columns(last)[0], _columns(last)[-1] + 1)}
    are_words = [at for at in columns if not is_figure(row[at].text)]
    over_figures = [at for at in columns if is_figure(below[at].text) or is_figure(last[at].text)]
    are_years = all(is_period(row[at].text) and not is_period(below[at].text) for at in columns[1:])
    is_narrower = columns == _columns(below) and len(columns) < len(_columns(last)) - 1
    is_over_figures = bool(over_figures) and set(over_figures) <= set(are_words)
    return is_over_figures or are_years or (is_moved and columns == _columns(below)) or is_narrower

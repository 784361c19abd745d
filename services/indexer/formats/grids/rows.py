"""A table's rows as pieces that each make sense alone."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from services.indexer.formats.grids.cells import GridCell, GridRow, distinct, is_figure
from services.indexer.formats.grids.headings import (
    MAX_HEADING_CHARACTERS,
    are_pairs,
    column_headings,
    count_heading_rows,
)
from services.indexer.formats.pieces import Labelled, Piece

SAMPLE_ROWS = 30


def table_pieces(grid: Iterable[GridRow]) -> Iterator[Piece]:
    """A cell across the whole table is a term above the rows after it, or else a note."""
    is_labelled = False
    for _, piece in row_pieces(grid):
        is_labelled = is_labelled or piece.kind == "term"
        yield piece._replace(level=int(is_labelled and piece.kind != "term"))


def row_pieces(grid: Iterable[GridRow], has_headings: bool = False) -> Iterator[tuple[int, Piece]]:
    """Each with the number of its row, from 0. `has_headings` says that they are to be expected."""
    rows = iter(grid)
    sample = list(islice(rows, SAMPLE_ROWS))
    top = next((n for n, row in enumerate(sample) if not is_across(row)), len(sample))
    body = top + count_heading_rows(sample[top:], has_headings)
    head = sample[top:body]
    headings = column_headings(head) if head else []
    has_pairs = not head and top < len(sample) and are_pairs(sample[top:])
    in_head = False
    for number, (row, is_last) in enumerate(_with_last(chain(sample, rows))):
        if top <= number < body:
            continue
        cells = distinct(row)
        is_heading = len(cells) > 1 and all(_may_head(cell) for cell in cells) and not is_last
        if is_across(row):
            text = cells[0].text
            is_note = is_last or text.endswith(".") or len(text) > MAX_HEADING_CHARACTERS
            yield number, Piece("paragraph" if is_note else "term", text)
        elif is_heading:
            head = [*head[-3:], row] if in_head else [row]
            headings = column_headings(head)
        elif cells and not any(_is_repeat(row, above) for above in head):
            yield from ((number, piece) for piece in _body_pieces(row, headings, has_pairs))
        in_head = is_heading


def is_across(row: GridRow) -> bool:
    """One cell, merged across the table or else set off as a title at its left."""
    cells = distinct(row)
    if len(cells) != 1 or row[0] is not cells[0]:
        return False
    return (len(row) > 1 and row[1] is row[0] and row[-1] is row[0]) or (
        (cells[0].is_heading or cells[0].is_bold) and not is_figure(cells[0].text)
    )


def _with_last(rows: Iterator[GridRow]) -> Iterator[tuple[GridRow, bool]]:
    row = next(rows, None)
    while row is not None:
        following = next(rows, None)
        yield row, following is None
        row = following


def _may_head(cell: GridCell) -> bool:
    return cell.is_heading and len(cell.text) <= MAX_HEADING_CHARACTERS


def _is_repeat(row: GridRow, above: GridRow) -> bool:
    return all(a.text == b.text for a, b in zip(row, above, strict=False))


def _body_pieces(row: GridRow, headings: Sequence[str], has_pairs: bool) -> list[Piece]:
    cells = distinct(row)
    if has_pairs and len(set(row)) == len(row):
        pairs = zip(row[::2], row[1::2], strict=False)
        return [_field(label, value) for label, value in pairs if label.text or value.text]
    labels, values = cells[::2], cells[1::2]
    if not headings and len(labels) == len(values):
        are_labels = all(label.is_heading or label.text.endswith(":") for label in labels)
        if len(row) == 2 or are_labels or (has_pairs and len(cells) == 2):
            return list(map(_field, labels, values))
    above: dict[GridCell, dict[str, None]] = {cell: {} for cell in cells}
    for cell, heading in zip(row, headings, strict=False):
        if cell.text and heading:
            above[cell][heading] = None
    labelled: list[Labelled] = [(", ".join(names), cell.text) for cell, names in above.items()]
    return [Piece("row", cells=labelled)]


def _field(label: GridCell, value: GridCell) -> Piece:
    if not (label.text and value.text):
        return Piece("paragraph", label.text or value.text)
    return Piece("field", cells=[(label.text.rstrip(": "), value.text)])

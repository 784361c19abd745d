"""A sheet's rows as fields: by the headings that are wanted, or else as records."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from statistics import fmean

from services.indexer.formats.decoding import tidy
from services.indexer.formats.files import File
from services.indexer.formats.grids.cells import is_figure, is_period
from services.indexer.formats.tables.columns import (
    SAMPLE_ROWS,
    Layout,
    Row,
    find_header,
    joined,
    other_cells,
    plain,
)
from services.indexer.formats.tables.records import sheet_records
from services.indexer.formats.tables.sheet import Numbered, Sheet

PROSE_WORDS = 5
TERSE_WORDS = 2
_TOO_WIDE = "more cells than headings. Put quotes around the text."


def sheet_rows(file: File, layout: Layout, sheet: Sheet) -> Iterator[Row]:
    """If the columns are in doubt it raises at once, not when iterated."""
    tidied = ((number, [tidy(cell).strip() for cell in cells]) for number, cells in sheet.rows)
    filled = ((number, cells) for number, cells in tidied if any(cells))
    if not (sample := list(islice(filled, SAMPLE_ROWS))):
        return iter(())
    at = find_header(file, layout, [cells for _, cells in sample])
    (number, headings), body = sample[at], sample[at + 1 :]
    place, notes = sheet.place(number), []
    if sheet.name:
        # A workbook's rows end at their last cell, and a column may have no heading.
        headings = headings + [""] * (max(len(cells) for _, cells in sample) - len(headings))
    if not layout.known_among(file, headings) and any(map(_is_prose, headings)):
        notes.append(f"{place} is not a row of headings, so columns go by number.")
        headings, body = [str(n) for n in range(1, len(headings) + 1)], sample[at:]
    if at:
        notes.append(f"what stands above {place} was taken for a title, and left out.")
    columns, main = layout.match(file, headings, place), layout.main
    free = [i for i in range(len(headings)) if all(i not in taken for taken in columns.values())]
    free = [i for i in free if headings[i] or any(_column(body, i))]
    named = [i for i in free if headings[i]]

    def records(has_own_ids: bool) -> Iterator[Row]:
        rows = _within_headings(file, sheet, chain(sample, filled), number, len(headings))
        return sheet_records(file, layout, sheet, rows, has_own_ids)

    if main not in columns:
        prose = [i for i in named if len(named) == 1 or _has_prose(body, i)]
        is_one_column = bool(body) and len(free) == len(prose) == 1
        is_all_text = is_one_column and (_has_prose(body, prose[0]) or len(headings) == 1)
        if layout.takes_records and not is_all_text:
            # Where one column has sentences, a column of ids names the documents.
            return records(has_own_ids=len(prose) == 1)
        if len(prose) != 1:
            raise layout.doubt(file, headings, place)
        columns[main] = prose
        taken = headings[prose[0]]
        notes.append(f"column `{taken}` was taken for the {main}; see --{main}-column.")
    elif layout.takes_records and main not in file.read_options.columns and named:
        (text,) = columns[main]
        # A car's `Body` and a bottle's `Content` are not a document's text.
        is_terse = all(len(cell.split()) <= TERSE_WORDS for cell in _column(body, text))
        if plain(headings[text]) != main and len(named) > 1 and is_terse:
            return records(has_own_ids=True)
        listed = ", ".join(headings[i][:40] for i in named[:20])
        notes.append(
            f"these columns are metadata, not text: {listed}. --text-column '*' makes them both."
        )
    for note in notes:
        file.note(note)
    return _fields(file, layout, sheet, headings, columns, chain(body, filled))


def _column(body: Sequence[Numbered], at: int) -> Iterator[str]:
    return (cells[at] if at < len(cells) else "" for _, cells in body)


def _has_prose(body: Sequence[Numbered], column: int) -> bool:
    return not body or fmean(map(_is_prose, _column(body, column))) > 0.2


def _is_prose(cell: str) -> bool:
    return len(cell.split(None, PROSE_WORDS)) >= PROSE_WORDS or cell.endswith("?")


def _within_headings(
    file: File, sheet: Sheet, rows: Iterable[Numbered], first: int, width: int
) -> Iterator[Numbered]:
    """In CSV, a cell too many means that a comma has moved the rest under the wrong headings."""
    last, follows_gap = first, False
    for number, cells in rows:
        # After an empty line, and perhaps a title, the headings of a wider table may come.
        follows_gap = follows_gap or number > last + 1
        if follows_gap and not any(is_figure(cell) and not is_period(cell) for cell in cells):
            width = max(width, len(cells))
        follows_gap = follows_gap and sum(map(bool, cells)) == 1
        if not sheet.name and number > first and any(cells[width:]):
            raise file.error(_TOO_WIDE, sheet.place(number))
        last = max(last, number)
        yield number, cells


def _fields(
    file: File,
    layout: Layout,
    sheet: Sheet,
    headings: list[str],
    columns: Mapping[str, list[int]],
    body: Iterable[Numbered],
) -> Iterator[Row]:
    for number, cells in body:
        place = sheet.place(number)
        if any(cells[len(headings) :]):
            raise file.error(_TOO_WIDE, place)
        cells += [""] * (len(headings) - len(cells))
        # Exports that were joined end to end repeat their headings.
        if cells != headings:
            row = {field: joined(headings, cells, at) for field, at in columns.items()}
            if layout.takes_records:
                row["metadata"] = other_cells(headings, cells, columns)
            yield place, row

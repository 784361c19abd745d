"""A sheet's rows as fields: by the headings that are wanted, or else as records."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from statistics import fmean

from services.indexer.formats.decoding import tidy
from services.indexer.formats.files import File
from services.indexer.formats.tables.columns import SAMPLE_ROWS, Layout, Row, find_header, joined
from services.indexer.formats.tables.records import sheet_records
from services.indexer.formats.tables.sheet import Numbered, Sheet

PROSE_WORDS = 5


def sheet_rows(file: File, layout: Layout, sheet: Sheet) -> Iterator[Row]:
    """If the columns are in doubt it raises at once, not when iterated."""
    tidied = ((number, [tidy(cell).strip() for cell in cells]) for number, cells in sheet.rows)
    filled = ((number, cells) for number, cells in tidied if any(cells))
    if not (sample := list(islice(filled, SAMPLE_ROWS))):
        return iter(())
    at = find_header(file, layout, [cells for _, cells in sample])
    (number, headings), body = sample[at], sample[at + 1 :]
    place, notes = sheet.place(number), []
    # A workbook's rows end at their last cell, and a column may have no heading.
    headings = headings + [""] * (max(len(cells) for _, cells in sample) - len(headings)) * bool(
        sheet.name
    )
    if not layout.known_among(file, headings) and any(map(_is_prose, headings)):
        notes.append(f"{place} is not a row of headings, so columns go by number.")
        headings, body = [str(n) for n in range(1, len(headings) + 1)], sample[at:]
    if at:
        notes.append(f"what stands above {place} was taken for a title, and left out.")
    columns = layout.match(file, headings, place)
    free = [i for i in range(len(headings)) if all(i not in taken for taken in columns.values())]
    free = [i for i in free if headings[i] or any("".join(row[i : i + 1]) for _, row in body)]
    if layout.main not in columns:
        named = [i for i in free if headings[i]]
        prose = [i for i in named if len(named) == 1 or _has_prose(body, i)]
        is_all_text = (
            bool(body)
            and len(free) == len(prose) == 1
            and (_has_prose(body, prose[0]) or len(headings) == 1)
        )
        if layout.takes_records and not is_all_text:
            rows = _within_headings(file, sheet, chain(sample, filled), number, len(headings))
            # Where one column has sentences, a column of ids has always named the documents.
            return sheet_records(file, layout, sheet, rows, has_own_ids=len(prose) == 1)
        if len(prose) != 1:
            raise layout.doubt(file, headings, place)
        columns[layout.main] = prose
        main = layout.main
        notes.append(
            f"column `{headings[prose[0]]}` was taken for the {main}; see --{main}-column."
        )
    elif (
        layout.takes_records
        and layout.main not in file.read_options.columns
        and (left := [headings[i] for i in free if headings[i]])
    ):
        listed = ", ".join(name[:40] for name in left[:20])
        notes.append(f"these columns were left out: {listed}. --text-column '*' keeps them.")
    for note in notes:
        file.note(note)
    return _fields(file, sheet, headings, columns, chain(body, filled))


def _has_prose(body: Sequence[Numbered], column: int) -> bool:
    return not body or fmean(_is_prose("".join(row[column : column + 1])) for _, row in body) > 0.2


def _is_prose(cell: str) -> bool:
    return len(cell.split(None, PROSE_WORDS)) >= PROSE_WORDS or cell.endswith("?")


def _within_headings(
    file: File, sheet: Sheet, rows: Iterable[Numbered], first: int, width: int
) -> Iterator[Numbered]:
    """In CSV, a cell too many means that a comma has moved the rest under the wrong headings."""
    last = first
    for number, cells in rows:
        if number > last + 1 and not any(any(map(str.isdigit, cell)) for cell in cells):
            width = max(width, len(cells))
        if not sheet.name and number > first and any(cells[width:]):
            raise file.error(
                "more cells than headings. Put quotes around the text.", sheet.place(number)
            )
        last = max(last, number)
        yield number, cells


def _fields(
    file: File,
    sheet: Sheet,
    headings: list[str],
    columns: Mapping[str, list[int]],
    body: Iterable[Numbered],
) -> Iterator[Row]:
    for number, cells in body:
        place = sheet.place(number)
        if any(cells[len(headings) :]):
            raise file.error("more cells than headings. Put quotes around the text.", place)
        cells += [""] * (len(headings) - len(cells))
        # Exports that were joined end to end repeat their headings.
        if cells != headings:
            yield place, {field: joined(headings, cells, at) for field, at in columns.items()}

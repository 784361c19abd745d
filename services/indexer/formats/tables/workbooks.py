"""The rows of an Excel workbook's sheets."""

import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime, time
from typing import Any

from services.indexer.formats.files import File, FileError
from services.indexer.formats.opening import check_office_file
from services.indexer.formats.tables.columns import Cells, Layout, Row, plain, table_rows

MAX_CELLS = 50_000_000
MAX_ROWS = 1_048_576


def workbook_rows(file: File, layout: Layout) -> Iterator[Row]:
    """Every sheet whose columns are clear. The others are noted; if none is, that is an error."""
    import openpyxl
    from openpyxl.utils.escape import unescape

    check_office_file(file)
    with _damage_reported(file):
        book = openpyxl.load_workbook(file.rewound(), read_only=True, data_only=True)
    with closing(book):
        chosen = file.read_options.sheet
        sheets = [s for s in book.worksheets if not chosen or plain(s.title) == plain(chosen)]
        if not sheets:
            names = ", ".join(book.sheetnames)
            raise file.error(f"it has no sheet named {chosen!r}, only: {names}. See --sheet.")
        doubts, read = [], False
        for sheet in sheets:
            cells = ((place, list(map(unescape, row))) for place, row in _cells(file, sheet))
            try:
                rows = table_rows(file, layout, cells)
            except FileError as doubt:
                doubts.append(doubt)
                continue
            for row in rows:
                read = True
                yield row
        if doubts and not read:
            raise doubts[0]
        file.notes += (f"a sheet was left out: {each.reason}" for each in doubts)


def _cells(file: File, sheet: Any) -> Iterator[Cells]:
    # The size that a sheet declares is often wrong, in either direction.
    sheet.reset_dimensions()
    rows, seen = sheet.iter_rows(values_only=True), 0
    for number in range(1, MAX_ROWS + 2):
        with _damage_reported(file):
            row = next(rows, None)
        if row is None:
            return
        if (seen := seen + len(row)) > MAX_CELLS:
            break
        if row.count(None) < len(row):
            yield f"sheet {sheet.title!r}, row {number}", list(map(_as_shown, row))
    raise file.error(f"sheet {sheet.title!r} is over {MAX_ROWS:,} rows or {MAX_CELLS:,} cells.")


def _as_shown(value: object) -> str:
    match value:
        case None:
            return ""
        case float():
            return f"{value:.15g}"
        case datetime() if value.time() == time.min:
            return value.date().isoformat()
    return str(value)


@contextmanager
def _damage_reported(file: File) -> Iterator[None]:
    try:
        # openpyxl warns of styles and extensions, which have no bearing on the text.
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:  # It raises whatever its parsers do.
        raise file.error(f"the workbook is damaged ({type(error).__name__}).") from None

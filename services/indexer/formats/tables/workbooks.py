"""The rows of a workbook's sheets."""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from services.indexer.formats.files import File, FileError
from services.indexer.formats.isolation import isolated
from services.indexer.formats.opening import check_expansion, is_zipped
from services.indexer.formats.tables.columns import Layout, Row, plain
from services.indexer.formats.tables.delimited import delimited_rows
from services.indexer.formats.tables.sheet import Numbered, Sheet
from services.indexer.formats.tables.sheet_rows import sheet_rows
from services.indexer.formats.tables.sheets.ods import ods_sheets
from services.indexer.formats.tables.sheets.xls import xls_sheets
from services.indexer.formats.tables.sheets.xlsx import xlsx_sheets

MAX_XLS_BYTES = 200_000_000


def workbook_rows(file: File, layout: Layout) -> Iterator[Row]:
    """Every sheet whose columns are clear. The others are noted; if none is, that is an error."""
    if _is_text(file):
        yield from delimited_rows(file, layout)
        return
    chosen, names = file.read_options.sheet, []
    doubts, read, size = [], False, 0

    def counted(rows: Iterable[Numbered]) -> Iterator[Numbered]:
        """A workbook stores a text once, however many cells show it."""
        nonlocal size
        for number, cells in rows:
            check_expansion(file, size := size + sum(map(len, cells)), file.size)
            yield number, cells

    for sheet in _sheets(file):
        names.append(sheet.name)
        if chosen and plain(sheet.name) != plain(chosen):
            continue
        try:
            rows = sheet_rows(file, layout, replace(sheet, rows=counted(sheet.rows)))
        except FileError as doubt:
            doubts.append(doubt)
            continue
        for row in rows:
            read = True
            if sheet.is_hidden and not chosen:
                file.note(f"its hidden sheet {sheet.name!r} was read too. --sheet picks one.")
            yield row
    if chosen and plain(chosen) not in map(plain, names):
        raise file.error(
            f"it has no sheet named {chosen!r}, only: {', '.join(names)}. See --sheet."
        )
    if doubts and not read:
        raise doubts[0]
    file.notes += (f"a sheet was left out: {each.reason}" for each in doubts)


def _is_text(file: File) -> bool:
    """Many programs give the name .xls to text with tabs, so that Excel opens it."""
    opening = file.rewound().read(1000)
    is_marked = opening.startswith(codecs.BOM_UTF16_LE)
    return (
        file.kind == ".xls"
        and b"\t" in opening
        and (is_marked or not re.search(b"\x00|<\\?xml", opening))
    )


def _sheets(file: File) -> Iterable[Sheet]:
    if file.kind == ".ods":
        return isolated(file, ods_sheets)
    if file.kind == ".xls" and not is_zipped(file):
        file.require_size(MAX_XLS_BYTES)
        return isolated(file, xls_sheets)
    return xlsx_sheets(file)

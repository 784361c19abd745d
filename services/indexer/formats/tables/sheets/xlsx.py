"""Excel's .xlsx workbooks, a row at a time."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import cache, partial
from typing import Any

from services.indexer.formats.files import File
from services.indexer.formats.opening import check_archive
from services.indexer.formats.tables.sheet import Merge, Numbered, Sheet
from services.indexer.formats.tables.sheets.number_formats import shown
from services.indexer.formats.tables.sheets.styled import (
    MAX_CELLS,
    MAX_ROWS,
    TOO_LARGE,
    Run,
    cell_text,
)

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})["']""")
# A formula whose result is text, marked t="str", may rightly give nothing.
_UNCOMPUTED = re.compile(rb'(?<!t="str")><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def xlsx_sheets(file: File) -> Iterator[Sheet]:
    import openpyxl

    check_archive(file)
    with _damage_reported(file):
        book = openpyxl.load_workbook(
            file.rewound(), read_only=True, data_only=True, rich_text=True
        )
    with closing(book):
        for sheet in book.worksheets:
            merges, is_hidden = partial(_merges, file, sheet), sheet.sheet_state != "visible"
            yield Sheet(sheet.title, _rows(file, sheet), merges, is_hidden)


def _rows(file: File, sheet: Any) -> Iterator[Numbered]:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.cell.rich_text import CellRichText
    from openpyxl.utils.escape import unescape

    @cache
    def looks(style: int) -> tuple[str, bool]:
        cell = ReadOnlyCell(sheet, 1, 1, None, style_id=style)
        return (cell.number_format, bool(cell.font.strike)) if style else ("General", False)

    def text_of(value: object, style: int) -> str:
        number_format, is_struck = looks(style)
        if isinstance(value, CellRichText):
            return cell_text(file, sheet.title, (_run(part, is_struck) for part in value))
        text = shown(unescape(value) if isinstance(value, str) else value, number_format)
        return cell_text(file, sheet.title, [Run(text, True)]) if is_struck else text

    rows, seen = _parsed(sheet), 0
    while True:
        with _damage_reported(file):
            if (row := next(rows, None)) is None:
                return
            number, cells = row
            filled = {
                c["column"]: text_of(c["value"], c["style_id"])
                for c in cells
                if c["value"] is not None
            }
        width = max(filled, default=0)
        if (seen := seen + max(width, len(cells))) > MAX_CELLS or number > MAX_ROWS:
            raise file.error(f"sheet {sheet.title!r} {TOO_LARGE}")
        if filled:
            yield number, [filled.get(column, "") for column in range(1, width + 1)]


def _parsed(sheet: Any) -> Iterator[tuple[int, list[dict[str, Any]]]]:
    """With openpyxl's parser itself, since its streamed rows lose the styles within a cell."""
    from openpyxl.worksheet._reader import WorkSheetParser

    book = sheet.parent
    with sheet._get_source() as source:
        dates = book.epoch, book._date_formats, book._timedelta_formats
        yield from WorkSheetParser(source, sheet._shared_strings, True, *dates, True).parse()


def _run(part: Any, is_struck: bool) -> Run:
    from openpyxl.utils.escape import unescape

    if isinstance(part, str):
        return Run(unescape(part), is_struck)
    return Run(unescape(part.text), bool(part.font.strike), part.font.vertAlign == "superscript")


def _merges(file: File, sheet: Any) -> list[Merge]:
    """They follow the rows in the file, and openpyxl does not stream them."""
    from openpyxl.utils import range_boundaries

    found: dict[bytes, None] = {}
    with _damage_reported(file), sheet._get_source() as source:
        tail = b""
        while block := source.read(1 << 20):
            found |= dict.fromkeys(_MERGE.findall(tail + block))
            if _UNCOMPUTED.search(tail + block):
                file.note(
                    f"sheet {sheet.title!r} has formulas with no stored value. Save it in Excel."
                )
            tail = block[-1000:]
        edges = ([edge or 1 for edge in range_boundaries(name.decode())] for name in found)
        return [Merge(top, bottom, left - 1, right - 1) for left, top, right, bottom in edges]


@contextmanager
def _damage_reported(file: File) -> Iterator[None]:
    try:
        # openpyxl warns of styles and extensions, which have no bearing on the text.
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception as error:  # It raises whatever its parsers do.
        raise file.error(f"the workbook is damaged ({type(error).__name__}).") from None

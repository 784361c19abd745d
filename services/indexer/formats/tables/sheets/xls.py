"""The format of Excel 97."""

import io
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.biffh import XLRDError

from services.indexer.formats.files import File
from services.indexer.formats.opening import ENCRYPTED
from services.indexer.formats.tables.sheet import Merge, Numbered, Sheet
from services.indexer.formats.tables.sheets.number_formats import shown, shown_number
from services.indexer.formats.tables.sheets.styled import Run, cell_text

_RAISED = 1


def xls_sheets(file: File) -> list[Sheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=file.rewound().read(),
            formatting_info=True,
            ragged_rows=True,
            logfile=io.StringIO(),
        )
    except XLRDError as error:
        if "encrypted" in str(error):
            raise file.error(ENCRYPTED) from None
        raise
    sheets = []
    for sheet in book.sheets():
        merges = [
            Merge(top + 1, end, left, right - 1) for top, end, left, right in sheet.merged_cells
        ]
        rows = list(_rows(file, book, sheet))
        sheets.append(Sheet(sheet.name, rows, merges.copy, is_hidden=bool(sheet.visibility)))
    return sheets


def _rows(file: File, book: Any, sheet: Any) -> Iterator[Numbered]:
    for number in range(sheet.nrows):
        texts = []
        for column, cell in enumerate(sheet.row(number)):
            style = book.xf_list[cell.xf_index]
            code = book.format_map.get(style.format_key)
            text = _shown(book, cell, code and code.format_str)
            starts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((number, column), ())]
            if len(starts) > 1:
                text = str(cell.value)
            runs = (
                Run(text[start:end], bool(font.struck_out), font.escapement == _RAISED)
                for (start, index), (end, _) in pairwise([*starts, (len(text), 0)])
                if start < end and (font := book.font_list[index])
            )
            texts.append(cell_text(file, sheet.name, runs))
        if any(texts):
            yield number + 1, texts


def _shown(book: Any, cell: Any, code: str | None) -> str:
    match cell.ctype:
        case xlrd.XL_CELL_DATE | xlrd.XL_CELL_NUMBER:
            return shown_number(cell.value, code, is_from_1904=bool(book.datemode))
        case xlrd.XL_CELL_BOOLEAN:
            return shown(bool(cell.value))
        case xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "")
        case _:
            return shown(cell.value or None, code)

"""CSV and TSV, with whichever delimiter they were saved with."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import partial
from itertools import islice
from typing import Literal

from services.indexer.formats.decoding import MAX_LINE_CHARACTERS, read_lines
from services.indexer.formats.files import File
from services.indexer.formats.grids.cells import is_figure
from services.indexer.formats.tables.columns import SAMPLE_ROWS, Layout, Row, find_header
from services.indexer.formats.tables.sheet import Numbered, Sheet
from services.indexer.formats.tables.sheet_rows import sheet_rows

# Stands for no delimiter: in a file of one column, a comma is text.
_NONE = "\x1f"
_DELIMITERS = (",", ";", "\t", "|")
_NO_MERIT = (0, False, False, 0)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE | re.DOTALL)

csv.field_size_limit(MAX_LINE_CHARACTERS)


def delimited_rows(file: File, layout: Layout) -> Iterator[Row]:
    return sheet_rows(file, layout, Sheet("", _cells(file, layout)))


def _cells(file: File, layout: Layout) -> Iterator[Numbered]:
    with closing(read_lines(file)) as lines:
        sample = list(islice(filter(str.strip, lines), 4 * SAMPLE_ROWS))
    hint = _EXCEL_HINT.fullmatch("".join(sample[:1]))
    delimiter = hint[1] if hint else _delimiter(file, layout, sample)
    quoting: Literal[0, 3] = csv.QUOTE_MINIMAL
    if delimiter == "\t" and not _is_well_quoted(read_lines(file)):
        quoting = csv.QUOTE_NONE
    table = csv.reader(
        read_lines(file),
        delimiter=delimiter,
        quoting=quoting,
        strict=True,
        skipinitialspace=True,
    )
    line = 1
    try:
        for cells in table:
            if not (hint and line == 1):
                yield line, cells
            line = table.line_num + 1
    except csv.Error as error:
        raise file.error(f"{error}. Check its quotation marks.", f"line {line}") from None


def _delimiter(file: File, layout: Layout, sample: list[str]) -> str:
    """The one that gives known headings, and failing that rows of one width."""
    usual = "\t" if file.kind == ".tsv" else ","
    return max([usual, *_DELIMITERS, _NONE], key=partial(_merit, file, layout, sample))


def _merit(file: File, layout: Layout, sample: list[str], delimiter: str) -> tuple[int, ...]:
    rows, text = [], "".join(sample)
    with suppress(csv.Error):
        for row in csv.reader(sample, delimiter=delimiter, skipinitialspace=True):
            rows.append([cell.strip() for cell in row])
    if not (rows := [row for row in rows if any(row)][:SAMPLE_ROWS]):
        return _NO_MERIT
    header, *body = rows[find_header(file, layout, rows) :]
    known, count = layout.known_among(file, header), text.count(delimiter)
    if delimiter == _NONE:
        return known, True, False, 1
    # A row of one cell may be a remark, or the label of a group.
    divided = [row for row in body if len(row) > 1]
    full = sum(len(row) == len(header) for row in divided)
    is_even = full >= 0.8 * len(body) or (full == len(divided) > max(1, len(body) / 2))
    is_spaced = count == text.count(f"{delimiter} ")
    is_typed_table = is_even and full > 1 and all(len(cell.split()) < 4 for cell in header)
    is_typed_table = is_typed_table and (len(header) > 2 or all(is_figure(r[1]) for r in divided))
    if len(header) == 1 or (is_spaced and not (known or is_typed_table)):
        return _NO_MERIT
    # Several tables in one file have rows of several widths.
    is_throughout = len(rows[0]) > 1 and sum(len(row) > 1 for row in rows) >= 0.8 * len(rows)
    in_numbers = len(_DECIMAL_COMMA.findall(text))
    is_decimal_mark = delimiter == "," and 0 < in_numbers == count - text.count(", ")
    is_decimal_mark = is_decimal_mark and any(other in text for other in _DELIMITERS[1:])
    return known, is_even or is_throughout, is_even and not is_decimal_mark, len(header)


def _is_well_quoted(lines: Iterable[str]) -> bool:
    """Many programs write TSV with no quoting at all, and a quotation mark is then text."""
    try:
        deque(csv.reader(lines, delimiter="\t", strict=True), maxlen=0)
    except csv.Error:
        return False
    return True

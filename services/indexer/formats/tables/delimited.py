"""CSV and TSV, with whichever delimiter they were saved with."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from itertools import chain, islice
from typing import Literal

from services.indexer.formats.decoding import MAX_LINE_CHARACTERS, read_lines
from services.indexer.formats.files import File
from services.indexer.formats.tables.columns import SAMPLE_ROWS, Layout, Row, find_header
from services.indexer.formats.tables.sheet import Numbered, Sheet
from services.indexer.formats.tables.sheet_rows import sheet_rows

# A single column has none, and then a comma is text.
_NONE = "\x1f"
_DELIMITERS = (",", ";", "\t", "|")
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

    def merit(delimiter: str) -> tuple[int, bool, int]:
        rows = []
        with suppress(csv.Error):
            for row in csv.reader(sample, delimiter=delimiter, skipinitialspace=True):
                rows.append([cell.strip() for cell in row])
        if not (rows := [row for row in rows if any(row)][:SAMPLE_ROWS]):
            return 0, False, 0
        header, *body = rows[find_header(file, layout, rows) :]
        is_even = sum(len(row) == len(header) for row in body) >= 0.8 * len(body)
        known, text = layout.known_among(file, header), "".join(sample)
        is_punctuation = text.count(delimiter) == text.count(f"{delimiter} ") and not known
        if delimiter != _NONE and (len(header) == 1 or is_punctuation):
            return 0, False, 0
        return known, is_even, len(header)

    usual = "\t" if file.kind == ".tsv" else ","
    return max(chain([usual], _DELIMITERS, [_NONE]), key=merit)


def _is_well_quoted(lines: Iterable[str]) -> bool:
    """Many programs write TSV with no quoting at all, and a quotation mark is then text."""
    try:
        deque(csv.reader(lines, delimiter="\t", strict=True), maxlen=0)
    except csv.Error:
        return False
    return True

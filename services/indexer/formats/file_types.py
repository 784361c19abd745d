"""The table of file types, by extension."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import read_html
from services.indexer.formats.pdf import read_pdf
from services.indexer.formats.prose import read_markdown, read_plain
from services.indexer.formats.tables.columns import Layout, Row
from services.indexer.formats.tables.delimited import delimited_rows
from services.indexer.formats.tables.json_rows import json_lines_rows, json_rows
from services.indexer.formats.tables.workbooks import workbook_rows
from services.indexer.formats.trec import is_trec, trec_rows
from services.indexer.formats.word import read_word


@dataclass(frozen=True)
class WholeFile:
    """One document."""

    read: Callable[[File], Content]


@dataclass(frozen=True)
class RowFile:
    """A document, or a question, in each row. In a table, an empty cell stands for no value."""

    read: Callable[[File, Layout], Iterator[Row]]
    is_table: bool = False


@dataclass(frozen=True)
class Bundle:
    """Many documents, with fields that the format itself names."""

    read: Callable[[File], Iterator[Row]]


@dataclass(frozen=True)
class NotRead:
    advice: str = ""


FileType = WholeFile | RowFile | Bundle | NotRead

JSON_LINES, TREC = RowFile(json_lines_rows), Bundle(trec_rows)
_TYPES: dict[str, FileType] = {
    ".txt .text": WholeFile(read_plain),
    ".md .markdown": WholeFile(read_markdown),
    ".html .htm .xhtml": WholeFile(read_html),
    ".pdf": WholeFile(read_pdf),
    ".docx": WholeFile(read_word),
    ".csv .tsv": RowFile(delimited_rows, is_table=True),
    ".xlsx .xlsm": RowFile(workbook_rows, is_table=True),
    ".json": RowFile(json_rows),
    ".jsonl .ndjson": JSON_LINES,
    ".sgml .sgm .trec": TREC,
    ".doc .odt .rtf .pages": NotRead("Save it as .docx."),
    ".xls .ods .numbers": NotRead("Save it as .xlsx."),
    ".ppt .pptx .odp .key .epub": NotRead("Export it as PDF."),
    ".zip .tar .tgz .7z .rar": NotRead("Unpack it first."),
}
_BY_EXTENSION = {extension: found for names, found in _TYPES.items() for extension in names.split()}


def type_of(file: File) -> FileType:
    """TREC's files often have no extension, or a misleading one, and are known by their content."""
    return TREC if is_trec(file) else _BY_EXTENSION.get(file.kind, NotRead())

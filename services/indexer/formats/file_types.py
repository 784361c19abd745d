"""The table of file types, by extension."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from services.indexer.formats.epub import read_epub
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import read_html
from services.indexer.formats.mail.message import Attachment
from services.indexer.formats.mail.reader import read_mail
from services.indexer.formats.office.reader import read_office
from services.indexer.formats.pdf.reader import read_pdf
from services.indexer.formats.pdf.scans import read_picture, why_no_scan
from services.indexer.formats.prose import read_markdown, read_plain
from services.indexer.formats.rst import read_rst
from services.indexer.formats.tables.columns import Layout, Row
from services.indexer.formats.tables.delimited import delimited_rows
from services.indexer.formats.tables.json_rows import json_lines_rows, json_rows
from services.indexer.formats.tables.workbooks import workbook_rows
from services.indexer.formats.trec import is_trec, trec_rows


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
class Envelope:
    """One document, and the files that are attached to it."""

    read: Callable[[File], tuple[Content, list[Attachment]]]


@dataclass(frozen=True)
class NotRead:
    """`what` names the file in the message, where only some files of its extension are refused."""

    advice: str = ""
    what: str = ""


FileType = WholeFile | RowFile | Bundle | Envelope | NotRead

JSON_LINES, TREC = RowFile(json_lines_rows), Bundle(trec_rows)
_HTML, _PICTURE = WholeFile(read_html), WholeFile(read_picture)
_TYPES: dict[str, FileType] = {
    ".txt .text": WholeFile(read_plain),
    ".md .markdown": WholeFile(read_markdown),
    ".rst": WholeFile(read_rst),
    ".html .htm .xhtml": _HTML,
    ".epub": WholeFile(read_epub),
    ".pdf": WholeFile(read_pdf),
    ".tif .tiff .png .jpg .jpeg": _PICTURE,
    ".docx .docm .doc .odt .rtf .pptx .pptm .ppsx .ppt .odp": WholeFile(read_office),
    ".eml .msg": Envelope(read_mail),
    ".csv .tsv": RowFile(delimited_rows, is_table=True),
    ".xlsx .xlsm .xls .ods": RowFile(workbook_rows, is_table=True),
    ".json": RowFile(json_rows),
    ".jsonl .ndjson": JSON_LINES,
    ".sgml .sgm .trec": TREC,
    ".pages": NotRead("Save it as .docx."),
    ".numbers .xlsb": NotRead("Save it as .xlsx."),
    ".key": NotRead("Save it as .pptx."),
    ".zip .tar .tgz .7z .rar": NotRead("Unpack it first."),
}
_BY_EXTENSION = {extension: found for names, found in _TYPES.items() for extension in names.split()}
_WEB_PAGE = re.compile(rb"\W*?<(?:!doctype html|html|table|meta|head|style|div)\b", re.IGNORECASE)


def is_known_type(kind: str) -> bool:
    return not isinstance(_BY_EXTENSION.get(kind, NotRead()), NotRead)


def type_of(file: File) -> FileType:
    """By the extension, unless the content is known to belie it.

    TREC's files often have none. Programs name a web page .doc or .xls, so that Office opens it.
    """
    if is_trec(file):
        return TREC
    if file.kind in (".doc", ".xls") and _WEB_PAGE.match(file.rewound().read(200)):
        return _HTML
    found = _BY_EXTENSION.get(file.kind, NotRead())
    if found is _PICTURE and (advice := why_no_scan(file)):
        return NotRead(advice, "this picture")
    return found

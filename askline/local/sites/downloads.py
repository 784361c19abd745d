"""A response as a file for the readers: its type, its name and its encoding."""

import mimetypes
from contextlib import AbstractContextManager
from dataclasses import replace
from email.message import Message
from functools import cache
from io import BytesIO
from urllib.parse import unquote, urlsplit

import httpx

from askline.output.plain_text import printable
from services.indexer.formats.decoding import is_encoding
from services.indexer.formats.file_types import FileType, NotRead, WholeFile, type_of
from services.indexer.formats.files import File, ReadOptions
from services.indexer.formats.opening import kind_of, open_content, stem_of
from services.web_retrieval.fetching.responses import Response
from shared.documents.markup import declared_encodings

HTML = (".html", ".htm", ".xhtml")

_OFFICE = "application/vnd.openxmlformats-officedocument."
_OPEN_DOCUMENT = "application/vnd.oasis.opendocument."
# Python's own table lacks these, and the system's differs between machines.
_EXTENSIONS = {
    f"{_OFFICE}wordprocessingml.document": ".docx",
    f"{_OFFICE}spreadsheetml.sheet": ".xlsx",
    f"{_OFFICE}presentationml.presentation": ".pptx",
    f"{_OPEN_DOCUMENT}text": ".odt",
    f"{_OPEN_DOCUMENT}spreadsheet": ".ods",
    f"{_OPEN_DOCUMENT}presentation": ".odp",
    "application/epub+zip": ".epub",
    "application/octet-stream": "",
    "application/rtf": ".rtf",
    "application/x-ndjson": ".jsonl",
    "application/xhtml+xml": ".html",
    "text/asciidoc": ".adoc",
    "text/markdown": ".md",
    "text/rtf": ".rtf",
    "text/x-markdown": ".md",
    "text/x-rst": ".rst",
}
# No page's address ends with these, whereas a wiki may well have a page named Node.js.
_NEVER_PAGES = frozenset(
    """.png .jpg .jpeg .gif .svg .webp .avif .ico .bmp .tif .tiff .mp3 .mp4 .ogg .wav .webm .mov
    .woff .woff2 .ttf .css .zip .tar .tgz .bz2 .xz .7z .rar .iso .dmg .deb .rpm .whl""".split()
)
_PDF, _ZIP = b"%PDF-", b"PK\x03\x04"


def is_read(kind: str) -> bool:
    return not isinstance(_type_of(kind), NotRead)


def is_whole(kind: str) -> bool:
    return isinstance(_type_of(kind), WholeFile)


def kind_in(address: str) -> str:
    """The extension in an address. The `.11` of `/python3.11` is none."""
    kind = kind_of(unquote(urlsplit(address).path).rpartition("/")[2])
    return "" if kind[1:].isdecimal() else kind


def is_never_read(address: str) -> bool:
    return (kind := kind_in(address)) in _NEVER_PAGES and not is_read(kind)


def kind_served(address: str, headers: httpx.Headers, opening: bytes = b"") -> str:
    """The extension to read it by: the address's, the download's, or else its Content-Type's."""
    media_type = headers.get("content-type", "").partition(";")[0].strip().lower()
    declared = _EXTENSIONS.get(media_type, _standard_types().guess_extension(media_type) or "")
    named = [kind for kind in (kind_in(address), kind_of(_offered_name(headers))) if kind]
    if opening.startswith(_PDF):
        return ".pdf"
    # A page about README.md is HTML, whatever its address ends with.
    if declared in HTML and not opening.startswith(_ZIP):
        return ".html"
    if readable := next(filter(is_read, named), None):
        return readable
    # Servers call any source file, checksum or signature plain text.
    if named and (declared == ".txt" or not is_read(declared)):
        return named[-1]
    return declared if media_type else ".html"


def open_download(
    address: str, response: Response, read_options: ReadOptions
) -> AbstractContextManager[File]:
    """The file's name, less its extension, is the title of a document that has none."""
    name = _offered_name(response.headers) or printable(unquote(urlsplit(address).path))
    stem = stem_of(name) or "index"
    kind = kind_served(address, response.headers, response.body[:8])
    options = replace(read_options, encoding=read_options.encoding or _charset(response.headers))
    return open_content(stem + kind, BytesIO(response.body), options)


def _type_of(kind: str) -> FileType:
    return type_of(File("", kind, BytesIO(), 0, ReadOptions()))


def _charset(headers: httpx.Headers) -> str | None:
    """Readers recognise Unicode by themselves, and servers often claim it wrongly."""
    names = declared_encodings(headers.get("content-type", "").encode(errors="replace"))
    return next((name for name in names if is_encoding(name) and not name.startswith("utf")), None)


def _offered_name(headers: httpx.Headers) -> str:
    message = Message()
    message["content-disposition"] = " ".join(headers.get("content-disposition", "").split())
    try:
        return printable(message.get_filename("")[-200:].encode(errors="replace").decode())
    except ValueError:
        return ""


@cache
def _standard_types() -> mimetypes.MimeTypes:
    return mimetypes.MimeTypes()

"""An EPUB book: its chapters, in the order of reading, as one document."""

import zipfile

from services.indexer.formats.composing import compose
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import html_pieces, html_source
from services.indexer.formats.isolation import isolated
from services.indexer.formats.office.packages import parse_xml, path_from
from services.indexer.formats.opening import check_archive
from services.indexer.formats.pieces import Piece

_ENCRYPTION = "META-INF/encryption.xml"


def read_epub(file: File) -> Content:
    check_archive(file)
    return isolated(file, _read)


def _read(file: File) -> Content:
    with zipfile.ZipFile(file.rewound()) as book:
        container = parse_xml(book.read("META-INF/container.xml"))
        root = container.find(".//{*}rootfile").get("full-path")
        package = parse_xml(book.read(root))
        items = {item.get("id"): item for item in package.iterfind("{*}manifest/{*}item")}
        spine = (items[entry.get("idref")] for entry in package.iterfind("{*}spine/{*}itemref"))
        chapters = dict.fromkeys(
            path_from(root, item.get("href"))
            for item in spine
            if "html" in item.get("media-type", "") and "nav" not in item.get("properties", "")
        )
        names = set(book.namelist())
        if _ENCRYPTION in names:
            locked = parse_xml(book.read(_ENCRYPTION)).iter("{*}CipherReference")
            if any(path_from("", part.get("URI", "")) in chapters for part in locked):
                raise file.error("its text is encrypted (DRM). Get a copy that is not.")
        pieces: list[Piece] = []
        for name in chapters:
            if name in names:
                pieces += _chapter(file, book.read(name))
            else:
                file.note(f"its chapter {name} is missing.")
    title = package.findtext("{*}metadata//{*}title") or ""
    return compose(" ".join(title.split()), pieces)


def _chapter(file: File, content: bytes) -> list[Piece]:
    part = file.part(".html", content)
    return [piece._replace(anchor=None) for piece in html_pieces(part, html_source(part))[1]]

"""The zip archives in which Office, OpenDocument and EPUB files keep their XML."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote

from lxml import etree

from services.indexer.formats.files import File
from services.indexer.formats.opening import ENCRYPTED, check_archive

# Parsed, XML takes about ten times its size in memory.
MAX_XML_BYTES = 200_000_000

# Each part's content, by its path in the archive.
Parts = dict[str, bytes]

_MANIFEST = "META-INF/manifest.xml"
_KEPT = (".xml", ".rels", "mimetype")


def unpacked(file: File) -> Parts:
    """Pictures and films are left empty, since nothing here reads them."""
    check_archive(file)
    with zipfile.ZipFile(file.rewound()) as archive:
        names = archive.namelist()
        kept = {name for name in names if name.lower().endswith(_KEPT)}
        if sum(archive.getinfo(name).file_size for name in kept) > MAX_XML_BYTES:
            raise file.error(f"its XML is over {MAX_XML_BYTES / 1e6:,.0f} MB, the limit. Split it.")
        if _MANIFEST in kept and b"encryption-data" in archive.read(_MANIFEST):
            raise file.error(ENCRYPTED)
        return {name: archive.read(name) if name in kept else b"" for name in names}


def packed(parts: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def parse_xml(content: bytes) -> Any:
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False, no_network=True))


def attribute(element: Any, name: str) -> str | None:
    """By its name in whichever namespace."""
    found = (value for key, value in element.attrib.items() if key.rpartition("}")[2] == name)
    return next(found, None)


def remove(element: Any) -> None:
    """If there is one and it is still in its tree. The text that follows it stays."""
    if element is None or (parent := element.getparent()) is None:
        return
    if element.tail and (before := element.getprevious()) is not None:
        before.tail = (before.tail or "") + element.tail
    elif element.tail:
        parent.text = (parent.text or "") + element.tail
    parent.remove(element)


def path_from(part: str, target: str) -> str:
    """The part that a link in another part leads to."""
    joined = posixpath.join(posixpath.dirname(part), unquote(target.partition("#")[0]))
    return posixpath.normpath(joined).lstrip("/")

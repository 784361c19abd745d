"""TREC's SGML collections: many <DOC> elements in one file."""

import html
import re
from collections.abc import Iterator

from services.indexer.formats.decoding import read_lines, tidy
from services.indexer.formats.files import File
from services.indexer.formats.tables.columns import Row
from shared.documents.markup import paragraphs

_EDGE = re.compile(r"(</?DOC(?:\s[^<>]{0,500})?>)", re.IGNORECASE)
_START = re.compile(r"\s*(?:<[!?][^<>]*>\s*|<\w+>\s*)*?<DOC[\s>]", re.IGNORECASE)
_ID = re.compile(r"""\sid=["']([^"']+)""", re.IGNORECASE)
_TAG = re.compile(r"<(/?)([A-Za-z][\w:-]*+)[^<>]*+>|<!--[^<>]*+>")
_TITLES = ("HEADLINE", "HEAD", "HL", "TITLE", "TI")
_TEXTS = ("LP", "LEADPARA", "TEXT")
# The Federal Register's own entities.
_ENTITIES = {"&hyph;": "-", "&blank;": " "}


def is_trec(file: File) -> bool:
    opening = file.rewound().read(2000).replace(b"\x00", b"").decode("ascii", errors="ignore")
    return bool(_START.match(opening) and ("<DOCNO" in opening.upper() or _ID.search(opening)))


def trec_rows(file: File) -> Iterator[Row]:
    parts: list[str] = []
    place = ""
    for number, line in enumerate(read_lines(file), 1):
        for i, piece in enumerate(_EDGE.split(line)):
            if i % 2 and piece[1] != "/":
                if parts:
                    raise file.error("this <DOC> has no </DOC>.", place)
                parts, place = [piece], f"line {number}"
            elif i % 2 and parts:
                yield place, _fields(file, parts[0], tidy("".join(parts[1:])), place)
                parts = []
            elif parts:
                parts.append(piece)
    if parts:
        raise file.error("this <DOC> has no </DOC>. The file may be cut short.", place)
    if not place:
        raise file.error("it has no <DOC> element, so it is not a TREC collection.")


def _fields(file: File, opening_tag: str, body: str, place: str) -> dict[str, str]:
    """Without a <TEXT>, the text is whatever is neither the number nor the title."""
    held: dict[str, list[str]] = {name: [] for name in ("", "DOCNO", *_TITLES, *_TEXTS)}
    inside, position = "", 0
    for tag in _TAG.finditer(f"{body}</DOC>"):
        held[inside].append(body[position : tag.start()])
        position, name = tag.end(), (tag[2] or "").upper()
        if name == inside and tag[1]:
            held[inside].append("\n\n")
            inside = ""
        elif name in held and not (inside or tag[1]):
            inside = name
        held[inside].append("\n\n" if name == "P" else " ")

    def text_of(*names: str) -> str:
        text = "".join(piece for name in names for piece in held[name])
        for entity, sign in _ENTITIES.items():
            text = text.replace(entity, sign)
        return paragraphs(re.split(r"\n[ \t]*\n", html.unescape(text)))

    attribute = _ID.search(opening_tag)
    if not (number := text_of("DOCNO") or (attribute[1] if attribute else "")):
        raise file.error("this <DOC> has no <DOCNO>.", place)
    title = " ".join(text_of(*_TITLES).split())[:2000]
    return {"id": number, "title": title, "text": text_of(*_TEXTS) or text_of("")}

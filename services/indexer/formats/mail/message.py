"""A message, whichever format it was saved in, and its text."""

import re
from itertools import groupby
from typing import NamedTuple

from services.indexer.formats.composing import compose
from services.indexer.formats.decoding import one_line, tidy
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import html_pieces
from services.indexer.formats.pieces import Piece
from shared.documents.markdown import markdown_blocks

# A lone ">" before a figure may as well say "more than".
_QUOTED = re.compile(r" *(?:> ?){2,}| *>(?! ?[£$€]?\d) ?")
# Stands in for that sign while Markdown is parsed, where it would begin a quotation.
_MORE_THAN = "\ufdd3"
_LABELLED = re.compile(r"([A-Z][^:.!?\n]{0,40}): +(\S.*)")


class Attachment(NamedTuple):
    name: str
    content: bytes


class Message(NamedTuple):
    """`bodies` are in their order, each with whether it is HTML."""

    headers: dict[str, str]
    bodies: list[tuple[str, bool]]
    attachments: list[Attachment]


def enclosed_message(name: str, content: bytes) -> Attachment:
    """It is often named for its subject, in which a slash does not mark a folder."""
    name = re.sub(r"[/\\]", "-", name) or "message"
    return Attachment(name if name.lower().endswith(".eml") else f"{name}.eml", content)


def message_content(file: File, message: Message) -> Content:
    headers = {name: one_line(value) for name, value in message.headers.items()}
    pieces = [Piece("field", cells=[header]) for header in headers.items() if header[1]]
    for body, is_html in message.bodies:
        pieces += html_pieces(file, body)[1] if is_html else _plain_pieces(body)
    pieces = [piece._replace(anchor=None) for piece in pieces]
    return compose(headers.get("Subject", ""), pieces)


def _plain_pieces(body: str) -> list[Piece]:
    """Paragraphs and lists, with wrapped lines joined and the marks of quotation taken off."""
    text = _unquoted(tidy(body).replace("\x00", ""))
    pieces = []
    for block in markdown_blocks(text, is_certain=False):
        # To a reader of mail, the "#" of Markdown's headings is text.
        source = text[block.start : block.end] if block.kind == "heading" else ""
        source = source if source.startswith("#") else text[slice(*block.content)]
        words = " ".join(source.split())
        if block.cells:
            cells = [(cell.heading, text[cell.start : cell.end]) for cell in block.cells]
            pieces.append(Piece(block.kind, cells=cells))
        elif block.kind == "item":
            pieces.append(Piece("item", words, mark=text[block.start : block.content[0]]))
        elif sum(bool(_LABELLED.match(line)) for line in source.split("\n")) > 1:
            pieces += _labelled_lines(source)
        else:
            # A signature's "--" would make a heading of the line above it.
            pieces.append(Piece("paragraph", words))
    return [piece._replace(words=piece.words.replace(_MORE_THAN, ">")) for piece in pieces]


def _unquoted(body: str) -> str:
    """What is quoted begins a paragraph of its own, and so does the reply to it."""
    parts = []
    for is_marked, run in groupby(body.split("\n"), lambda line: line.lstrip().startswith(">")):
        lines = [line.lstrip(" ") for line in run]
        if is_marked and any(map(_QUOTED.match, lines)):
            lines = [line.lstrip("> ") for line in lines]
        elif is_marked:
            lines = [_MORE_THAN + line[1:] for line in lines]
        parts.append("\n".join(lines))
    return "\n\n".join(parts)


def _labelled_lines(paragraph: str) -> list[Piece]:
    """Each label begins a line of its own."""
    lines: list[list[str]] = []
    for line in paragraph.split("\n"):
        if not lines or _LABELLED.match(line):
            lines.append([])
        lines[-1] += line.split()
    return [Piece("paragraph", " ".join(words)) for words in lines]

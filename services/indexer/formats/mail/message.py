"""A message, whichever format it was saved in, and its text."""

from typing import NamedTuple

from services.indexer.formats.composing import compose
from services.indexer.formats.decoding import tidy
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import html_pieces
from services.indexer.formats.pieces import Piece
from shared.documents.markdown import markdown_blocks


class Attachment(NamedTuple):
    name: str
    content: bytes


class Message(NamedTuple):
    """`bodies` are in their order, each with whether it is HTML."""

    headers: dict[str, str]
    bodies: list[tuple[str, bool]]
    attachments: list[Attachment]


def message_content(file: File, message: Message) -> Content:
    headers = {name: " ".join(tidy(value).split()) for name, value in message.headers.items()}
    pieces = [Piece("field", cells=[header]) for header in headers.items() if header[1]]
    for body, is_html in message.bodies:
        pieces += html_pieces(file, body)[1] if is_html else _plain_pieces(body)
    pieces = [piece._replace(anchor=None) for piece in pieces]
    return compose(headers.get("Subject", ""), pieces)


def _plain_pieces(body: str) -> list[Piece]:
    """Paragraphs and lists, with wrapped lines joined and the marks of quotation taken off."""
    text = "\n".join(line.lstrip("> ") for line in tidy(body).replace("\x00", "").split("\n"))
    pieces = []
    for block in markdown_blocks(text, is_certain=False):
        words = " ".join(text[slice(*block.content)].split())
        if block.cells:
            cells = [(cell.heading, text[cell.start : cell.end]) for cell in block.cells]
            pieces.append(Piece(block.kind, cells=cells))
        elif block.kind == "item":
            pieces.append(Piece("item", words, mark=text[block.start : block.content[0]]))
        else:
            # A signature's "--" would make a heading of the line above it.
            pieces.append(Piece("paragraph", words))
    return pieces

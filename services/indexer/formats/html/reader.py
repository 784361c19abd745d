"""An HTML file as text and blocks."""

from services.indexer.formats.composing import compose
from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.appearance import apply_appearance
from services.indexer.formats.html.idioms import normalise
from services.indexer.formats.html.navigation import drop_navigation, drop_unseen
from services.indexer.formats.html.walk import tree_pieces
from services.indexer.formats.pieces import Piece
from shared.documents import markup

MAX_HTML_BYTES = 50_000_000


def read_html(file: File) -> Content:
    """All the visible text but navigation: guessing at a page's main text would lose some of it."""
    return compose(*html_pieces(file, html_source(file)))


def html_source(file: File) -> str:
    file.require_size(MAX_HTML_BYTES)
    declared = markup.declared_encodings(file.rewound().read(4096))
    # A page that was saved again often still declares the encoding it once had.
    return read_text(file, next((name for name in declared if not name.startswith("utf")), None))


def html_pieces(file: File, source: str) -> tuple[str, list[Piece]]:
    """The title and content of HTML that is, or is part of, this file."""
    try:
        tree = markup.parse(source, whole=True)
    except ValueError as error:
        raise file.error(f"{error}.") from None
    if apply_appearance(tree):
        file.note_struck()
    drop_unseen(tree)
    title = markup.title_of(tree)
    drop_navigation(tree, title)
    normalise(tree)
    return title, tree_pieces(tree)

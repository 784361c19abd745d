"""An HTML file as text and blocks."""

from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.idioms import normalise
from services.indexer.formats.html.navigation import drop_navigation, drop_unseen
from services.indexer.formats.html.walk import write_tree
from shared.documents import markup
from shared.documents.faq import with_questions

MAX_HTML_BYTES = 50_000_000


def read_html(file: File) -> Content:
    """All the visible text but navigation: guessing at a page's main text would lose some of it."""
    file.require_size(MAX_HTML_BYTES)
    declared = markup.declared_encodings(file.rewound().read(4096))
    # A page that was saved again often still declares the encoding it once had.
    usable = next((name for name in declared if not name.startswith("utf")), None)
    try:
        tree = markup.parse(read_text(file, usable), whole=True)
    except ValueError as error:
        raise file.error(f"{error}.") from None
    drop_unseen(tree)
    title = markup.title_of(tree)
    drop_navigation(tree, title)
    normalise(tree)
    written = write_tree(tree)
    text = written.text()
    return Content(title, text, with_questions(text, written.blocks, written.bold))

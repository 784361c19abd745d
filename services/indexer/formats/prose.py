"""Text and Markdown, which are stored as they are written, but for what Markdown would not show."""

from services.indexer.formats.composing import MAX_TITLE_CHARACTERS
from services.indexer.formats.decoding import read_text, tidy
from services.indexer.formats.files import Content, File
from services.indexer.formats.markdown_marks import as_rendered
from shared.contracts.blocks import Block
from shared.documents.faq import with_questions
from shared.documents.inline_marks import without_marks
from shared.documents.markdown import markdown_blocks

MAX_TEXT_BYTES = 100_000_000


def read_plain(file: File) -> Content:
    file.require_size(MAX_TEXT_BYTES)
    return Content("", read_text(file))


def read_markdown(file: File) -> Content:
    text = as_rendered(file, tidy(read_plain(file).text))
    blocks = with_questions(text, markdown_blocks(text))
    return Content(_title(text, blocks)[:MAX_TITLE_CHARACTERS], text, blocks)


def _title(text: str, blocks: list[Block]) -> str:
    """The front matter's title, or else the first heading."""
    for block in blocks:
        if block.kind == "heading":
            return without_marks(text[slice(*block.content)])
        if block.kind == "field" and text[block.start : block.start + 6].lower() == "title:":
            return " ".join(text[block.cells[0].start : block.cells[0].end].split())
    return ""

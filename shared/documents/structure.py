"""A document's blocks: those that its reader found, or else those that its text shows."""

import re

from shared.contracts.blocks import Block
from shared.contracts.collections import Document
from shared.documents.faq import QUESTION_MARK, with_questions
from shared.documents.links import is_markdown
from shared.documents.markdown import markdown_blocks

# Most text is plain prose, and this spares it the parser.
_MARKED_LINE = re.compile(
    rf"\n[ \t\f]*+(?:#{{1,6}}[ \t]|```|~~~|===|---|:[ \t]|:?-+:? ?\||\| ?:?-|\**{QUESTION_MARK})"
)
_QUESTION_LINE = re.compile(r"\?\**[ \t\r]*\n")
_ITEM_LINE = re.compile(r"\n[ \t\f]*+(?:[-*+•]|\d{1,3}[.)])[ \t]")
_BULLET = re.compile(r"^([ \t\f]*+)•(?=[ \t])", re.MULTILINE)


def blocks_of(document: Document) -> list[Block]:
    """Empty for plain prose that came without blocks."""
    if document.blocks:
        return document.blocks
    text = document.text
    if not _may_have_structure(f"\n{text}"):
        return []
    blocks = with_questions(text, markdown_blocks(_BULLET.sub(r"\1-", text), is_certain=False))
    # One dash or number at the start of a line is not yet a list.
    kinds = [block.kind for block in blocks if block.kind != "paragraph"]
    if kinds in ([], ["item"]):
        return []
    if is_markdown(document.id):
        return blocks
    # Nothing says that the page at this document's address has GitHub's anchors.
    return [block.but(anchor=None) if block.anchor else block for block in blocks]


def _may_have_structure(text: str) -> bool:
    item = _ITEM_LINE.search(text)
    return bool(
        (item and _ITEM_LINE.search(text, item.end()))
        or _MARKED_LINE.search(text)
        or _QUESTION_LINE.search(text)
    )

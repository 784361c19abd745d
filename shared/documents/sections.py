"""A document's blocks, divided at its headings and terms."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shared.contracts.blocks import Block
from shared.contracts.collections import Document
from shared.documents.inline_marks import without_marks
from shared.documents.links import is_markdown

MAX_NAME_CHARACTERS = 200
# Headings in a row open one section, unless they are so many that they are its content.
MAX_OPENING_CHARACTERS = 1500


@dataclass
class Section:
    """Blocks with the same `path` of headings and terms above them.

    `opening` has the headings and terms that come just before `body`. It is empty where a section
    goes on after a list of terms.
    """

    path: list[str] = field(default_factory=list)
    anchor: str | None = None
    opening: list[Block] = field(default_factory=list)
    body: list[Block] = field(default_factory=list)


class _Entry(NamedTuple):
    level: int
    name: str
    anchor: str | None


def sections_of(document: Document, blocks: Sequence[Block]) -> Iterator[Section]:
    top = _title_heading(document, blocks)
    headings: list[_Entry] = []
    terms: list[_Entry] = []
    section = Section()
    for block in blocks:
        is_name = block.kind in ("heading", "term")
        is_outside = bool(terms) and block.level <= terms[-1].level
        is_full = section.opening and block.end - section.opening[0].start > MAX_OPENING_CHARACTERS
        if (section.body and (is_name or is_outside)) or (is_name and is_full):
            yield section
            section = Section()
        if block.kind == "heading":
            anchor = None if block is top else block.anchor
            entry = _Entry(block.level, name_of(document, block), anchor)
            headings, terms = [*_above(headings, block), entry], []
        elif block.kind == "term":
            entry = _Entry(block.level, name_of(document, block), block.anchor)
            if section.opening and terms and terms[-1].level == block.level:
                entry = _joined(terms[-1], entry)
            terms = [*_above(terms, block), entry]
        elif not section.body:
            terms = _above(terms, block)
        if not section.body:
            entries = headings + terms
            section.path = [entry.name for entry in entries if entry.name]
            section.anchor = next((e.anchor for e in reversed(entries) if e.anchor), None)
        (section.opening if is_name else section.body).append(block)
    if section.opening or section.body:
        yield section


def name_of(document: Document, block: Block) -> str:
    """A heading's or a term's words. In text from HTML, as in `*args`, nothing is a mark."""
    start, end = block.content
    words = document.text[start : min(end, start + 10 * MAX_NAME_CHARACTERS)]
    has_marks = not document.blocks or is_markdown(document.id.removesuffix(".gz"))
    if has_marks or (block.kind == "heading" and block.inner):
        words = without_marks(words)
    return " ".join(words.split())[:MAX_NAME_CHARACTERS].rstrip()


def _above(entries: list[_Entry], block: Block) -> list[_Entry]:
    return [entry for entry in entries if entry.level < block.level]


def _joined(first: _Entry, second: _Entry) -> _Entry:
    """Terms that share a description have one name: "-n, --dry-run"."""
    name = f"{first.name}, {second.name}"[:MAX_NAME_CHARACTERS].rstrip()
    return _Entry(first.level, name, first.anchor or second.anchor)


def _title_heading(document: Document, blocks: Sequence[Block]) -> Block | None:
    """The first heading, if the title begins with it or it is the only one of level 1."""
    headings = [block for block in blocks if block.kind == "heading"]
    if not headings:
        return None
    first, *others = headings
    is_alone = first.level == 1 and all(other.level > 1 for other in others)
    return first if is_alone or document.title.startswith(name_of(document, first)) else None

"""A document as passages, and its first passages as one page."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from shared.contracts.blocks import Block, Span
from shared.contracts.collections import Document
from shared.contracts.excerpts import Page, Passage
from shared.documents.block_sentences import cut_to_size, sentences_of
from shared.documents.grouping import group_blocks
from shared.documents.links import link_to
from shared.documents.sections import Section, sections_of
from shared.documents.splitting import split_passages
from shared.documents.structure import blocks_of

# How much of a document is read for a definition.
OPENING_CHARACTERS = 16_000
# Enough for the row of headings that stands before a table.
MAX_LEAD = 600


class _Cut(NamedTuple):
    """What a passage is made from. Offsets are the document's."""

    sentences: list[Span]
    blocks: list[Block]
    section: Section


def passages_of(document: Document) -> Iterator[Passage]:
    """A document has pages if it has form feeds."""
    page, counted = 1 if "\f" in document.text else None, 0
    structure, done = blocks_of(document), 0
    for sentences, blocks, section in _cuts(document, structure):
        start, end = sentences[0][0], sentences[-1][1]
        if blocks:
            start, end = blocks[0].start, blocks[-1].end
        page, counted = page and page + document.text.count("\f", counted, start), start
        yield Passage(
            document_id=document.id,
            title=document.title,
            url=link_to(document, section.anchor),
            start=start,
            first_page=page,
            text=document.text[start:end],
            section=section.path,
            sentences=[(s - start, e - start) for s, e in sentences],
            blocks=[block.shifted(-start) for block in blocks],
            lead=document.text[done:start] if structure and 0 < start - done <= MAX_LEAD else None,
            metadata=document.metadata,
        )
        done = end


def _cuts(document: Document, blocks: Sequence[Block]) -> Iterator[_Cut]:
    text = document.text
    if not blocks:
        yield from (_Cut(sentences, [], Section()) for sentences in split_passages(text))
        return
    blocks = [part for block in blocks for part in cut_to_size(text, block)]
    for section in sections_of(document, blocks):
        for group in group_blocks(text, section):
            sentences = [sentence for block in group for sentence in sentences_of(text, block)]
            is_plain = all(block.kind == "paragraph" for block in group)
            yield _Cut(sentences, [] if is_plain else group, section)


def opening(passages: Sequence[Passage]) -> Page:
    """Consecutive passages as one page. What lay between them is left blank, so offsets hold."""
    first = passages[0]
    text, sentences = "", []
    for passage in passages:
        offset = passage.start - first.start
        if offset + len(passage.text) > OPENING_CHARACTERS and text:
            break
        turned = (passage.first_page or 0) - (first.first_page or 0) - text.count("\f")
        text = (text + "\f" * turned).ljust(offset, "\n") + passage.text
        sentences += [(offset + start, offset + end) for start, end in passage.sentences]
    return Page(**first.origin() | {"text": text}, sentences=sentences)

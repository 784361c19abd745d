"""Documents as passages, and passages joined up again."""

from collections.abc import Iterator, Sequence

from shared.contracts.collections import Document
from shared.contracts.excerpts import Page, Passage
from shared.documents.splitting import split_passages

# How much of a document is read for a definition.
OPENING_CHARACTERS = 16_000


def passages_of(document: Document) -> Iterator[Passage]:
    """A document has pages if it has form feeds."""
    page, counted = 1 if "\f" in document.text else None, 0
    for sentences in split_passages(document.text):
        start, end = sentences[0][0], sentences[-1][1]
        page, counted = page and page + document.text.count("\f", counted, start), start
        yield Passage(
            document_id=document.id,
            title=document.title,
            url=document.url,
            start=start,
            first_page=page,
            text=document.text[start:end],
            sentences=[(s - start, e - start) for s, e in sentences],
        )


def opening(passages: Sequence[Passage]) -> Page:
    """Consecutive passages as one page. Only white space lay between them, so offsets hold."""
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

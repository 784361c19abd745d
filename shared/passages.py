"""Documents as passages, and passages joined up again."""

from collections.abc import Iterator, Sequence

from shared.documents import Document
from shared.job import Snippet
from shared.text.passages import split_passages

# How much of a document is read for a definition.
OPENING_CHARACTERS = 16_000


def passages_of(document: Document) -> Iterator[Snippet]:
    for sentences in split_passages(document.text):
        start, end = sentences[0][0], sentences[-1][1]
        yield Snippet(
            document_id=document.id,
            title=document.title,
            url=document.url,
            start=start,
            text=document.text[start:end],
            sentences=[(s - start, e - start) for s, e in sentences],
        )


def opening(passages: Sequence[Snippet]) -> Snippet:
    """Consecutive passages as one snippet. Only white space lay between them, so offsets hold."""
    first = passages[0]
    text, sentences = "", []
    for passage in passages:
        offset = passage.start - first.start
        if offset + len(passage.text) > OPENING_CHARACTERS and text:
            break
        text = text.ljust(offset, "\n") + passage.text
        sentences += [(offset + start, offset + end) for start, end in passage.sentences]
    return first.but(text=text, sentences=sentences, annotation=None, features={}, page=True)

"""Sparing the parser the passages that it has already seen."""

from collections.abc import Iterable, Iterator

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.search.lookups import passages_in
from shared.search.protocol import Index


def reusing_annotations(
    passages: Iterable[Passage], before: Index, document_id: str
) -> Iterator[Passage]:
    """A document's new passages, each with the annotation of an old one that read the same."""
    known = {_parsed(old): old.annotation for old in _old_passages(before, document_id)}
    for passage in passages:
        annotation = known.get(_parsed(passage))
        yield passage.but(annotation=annotation) if annotation else passage


def _old_passages(index: Index, document_id: str) -> list[Passage]:
    try:
        return passages_in(index, document_id)
    except ValueError:
        # Damage must not stop `askline reindex`, which is its remedy.
        return []


def _parsed(passage: Passage) -> tuple[str, tuple[Span, ...]]:
    """All that an annotation is made from."""
    return passage.text, tuple(passage.sentences)

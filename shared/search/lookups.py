"""Common questions to an index, whatever its back end."""

import math

from shared.contracts.excerpts import Passage
from shared.search.protocol import Index
from shared.search.queries import UNANNOTATED, UNEMBEDDED, Filter, Term, in_words

_MAX_STRETCH_PASSAGES = 2000


def idf(index: Index, stem: str) -> float:
    return term_idf(index, in_words(stem))


def term_idf(index: Index, term: Term) -> float:
    return bm25_idf(index.frequency(term), index.counted)


def bm25_idf(frequency: int, passages: int) -> float:
    """BM25's inverse document frequency: above zero even for a term in every passage."""
    return math.log(1 + (passages - frequency + 0.5) / (frequency + 0.5))


def stretch(index: Index, document_id: str, first: int, last: int) -> list[Passage]:
    """A document's passages that begin from `first` to `last`, in order."""
    within = Filter(document_id, starts=range(first, last + 1))
    return index.search([], _MAX_STRETCH_PASSAGES, within)


def passages_in(index: Index, document_id: str) -> list[Passage]:
    own = Filter(document_id)
    count = index.count([], own)
    return index.search([], count, own) if count else []


def count_unannotated(index: Index) -> int:
    return index.count([], UNANNOTATED)


def count_unembedded(index: Index) -> int:
    return index.count([], UNEMBEDDED)

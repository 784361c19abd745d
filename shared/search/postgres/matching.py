"""Which passages match a query, and their BM25 as Tantivy computes it.

It is done in the worker, and the database only hands over pages: workers are easy to add.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shared.language.terms import STOP_WORDS
from shared.search.lookups import bm25_idf
from shared.search.postgres.numbers import (
    NONE,
    Numbers,
    common,
    is_among,
    places_of,
    run_starts,
    spread,
)
from shared.search.postgres.pages import LENGTHS
from shared.search.postgres.postings import Postings, PostingsReader, Word
from shared.search.queries import AnyOf, Query, Term

K1, B = 1.2, 0.75
_POSITION_BITS = 17


class Matches(NamedTuple):
    numbers: Numbers
    scores: NDArray[np.float64]

    @classmethod
    def unscored(cls, numbers: Numbers) -> "Matches":
        return cls(numbers, np.zeros(len(numbers)))

    def best(self, limit: int) -> "Matches":
        """Of equals, those that were stored first."""
        if len(self.numbers) <= limit:
            return self
        hopeful = np.flatnonzero(self.scores >= np.partition(self.scores, -limit)[-limit])
        places = hopeful[np.argsort(-self.scores[hopeful], kind="stable")[:limit]]
        return Matches(self.numbers[places], self.scores[places])


class Matcher:
    """For the `size` passages of a view, which is None for the whole collection."""

    def __init__(self, reader: PostingsReader, view: Numbers | None, size: int) -> None:
        self._reader, self._view, self._size = reader, view, size
        self._frequencies: dict[Term, int] = {}

    def frequency(self, term: Term) -> int:
        term = term._replace(weight=1.0)
        if term not in self._frequencies:
            self._frequencies[term] = len(self._term(term, self._view, scores=False).numbers)
        return self._frequencies[term]

    def matches(self, query: Query, among: Numbers | None) -> Matches:
        """For at least one group. `among` is within the view, and has no deleted passage."""
        found = None
        # Each group narrows the next, and those that give no score are the more selective.
        for group in sorted(query, key=lambda group: group.scores):
            if among is not None and not len(among):
                return Matches.unscored(NONE)
            own = self._any_of(group, among)
            if found:
                earlier = found.scores[places_of(own.numbers, found.numbers)]
                own = Matches(own.numbers, own.scores + earlier)
            found, among = own, own.numbers
        return found or Matches.unscored(NONE)

    def _any_of(self, group: AnyOf, among: Numbers | None) -> Matches:
        self._reader.load(_surely_needed(group), self._view if group.scores else among)
        parts = [self._term(term, among, group.scores) for term in group.terms]
        parts = [part for part in parts if len(part.numbers)]
        if len(parts) < 2:
            return parts[0] if parts else Matches.unscored(NONE)
        numbers, scores = map(np.concatenate, zip(*parts, strict=True))
        order = numbers.argsort(kind="stable")
        firsts = run_starts(numbers := numbers[order])
        return Matches(numbers[firsts], np.add.reduceat(scores[order], firsts))

    def _term(self, term: Term, among: Numbers | None, scores: bool) -> Matches:
        word = term.field, term.words[0]
        if term.slips:
            numbers = common(self._reader.near(word, term.slips, among), among)
            return Matches(numbers, np.full(len(numbers), float(term.weight * scores)))
        is_phrase = len(term.words) > 1
        found = self._phrase(term, among) if is_phrase else self._reader.postings(word, among)
        if not (scores and len(found.numbers)):
            return Matches.unscored(found.numbers)
        rarity = sum(self._idf(Term(term.field, (each,))) for each in term.words)
        damping = K1 * (1 - B + B * LENGTHS / self._reader.mean_length(term.field))
        shares = found.counts / (found.counts + damping[found.length_codes])
        return Matches(found.numbers, term.weight * rarity * (K1 + 1) * shares)

    def _phrase(self, term: Term, among: Numbers | None) -> Postings:
        """Its counts are the phrase's. A stop word is read only where all the others occur."""
        own: dict[str, Postings] = {}
        for word in sorted(term.words, key=STOP_WORDS.__contains__):
            own[word] = self._reader.postings((term.field, word), among)
            if not len(among := own[word].numbers):
                return own[word]
        first = own[term.words[0]].among(among)
        starts = _places(first)
        for shift, word in enumerate(term.words[1:], 1):
            starts = starts[is_among(starts + shift, _places(own[word].among(among)))]
        numbers, counts = np.unique(starts >> _POSITION_BITS, return_counts=True)
        return first.among(numbers.astype(np.uint32))._replace(counts=counts.astype(np.uint16))

    def _idf(self, term: Term) -> float:
        return bm25_idf(self.frequency(term), self._size)


def _surely_needed(group: AnyOf) -> Iterator[Word]:
    for term in (term for term in group.terms if not term.slips):
        is_phrase = len(term.words) > 1
        yield from ((term.field, w) for w in term.words if not (is_phrase and w in STOP_WORDS))


def _places(postings: Postings) -> NDArray[np.int64]:
    """Each occurrence's passage and position as one number, in rising order."""
    passages = np.repeat(postings.numbers.astype(np.int64) << _POSITION_BITS, postings.counts)
    positions = postings.positions[spread(postings.offsets, postings.counts)]
    return (passages + positions).astype(np.int64, copy=False)

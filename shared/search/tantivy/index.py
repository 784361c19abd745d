"""Searching one commit of a Tantivy index, by words and by vectors."""

from collections.abc import Iterable, Sequence
from typing import cast

import numpy as np
import tantivy

from shared.contracts.excerpts import Passage
from shared.search.entries import meaning_key
from shared.search.queries import EVERYTHING, AnyOf, Filter, Query, Term
from shared.search.tantivy.queries import all_hits, compiled, count_hits, field_of, one_of
from shared.search.tantivy.schema import PENDING, SETTLED, from_entry
from shared.search.tantivy.vector_files import VectorFiles
from shared.search.tantivy.vector_segments import Keys
from shared.search.vectors import Vector

# When no more passages than this pass a filter, only their vectors are compared.
FEW_PASSAGES = 1000


class TantivyIndex:
    def __init__(self, searcher: tantivy.Searcher, vectors: VectorFiles) -> None:
        self._searcher = searcher
        self._vectors = vectors
        self.size = searcher.num_docs
        # Until their segment is merged, deleted passages count in every frequency, so here too.
        self.counted = sum(searcher.doc_freq("state", state) for state in (PENDING, SETTLED))

    def frequency(self, term: Term) -> int:
        if len(term.words) == 1 and not term.slips:
            return self._searcher.doc_freq(field_of(term), term.words[0])
        return self.count([AnyOf([term])])

    def count(self, query: Query, within: Filter = EVERYTHING) -> int:
        return count_hits(self._searcher, self._compiled(query, within))

    def search(self, query: Query, limit: int, within: Filter = EVERYTHING) -> list[Passage]:
        # Tantivy sets aside room for `limit` hits, and refuses 0.
        room = max(1, min(limit, self.size))
        hits = self._searcher.search(self._compiled(query, within), room, count=False).hits
        return self._fetch(hits[:limit])

    def nearest(self, vector: Vector, limit: int, within: Filter = EVERYTHING) -> list[Passage]:
        if limit < 1 or not self._vectors:
            return []
        passing = None if within == EVERYTHING else self._compiled([], within)
        if passing and count_hits(self._searcher, passing) <= FEW_PASSAGES:
            found = self._keyed(passing)
            cosines = self._vectors.cosines(vector, [key for key, _ in found])
        else:
            found, cosines = [], {}
            # Some vectors are those of deleted passages, or of ones that the filter keeps out.
            for cosines in self._vectors.closest(vector, limit + limit // 2):
                close = one_of("meaning", cosines)
                found = self._keyed(close.and_must_match(passing) if passing else close)
                if len(found) >= limit:
                    break
        hits = [(cosines[key], address) for key, address in found if key in cosines]
        return self._fetch(sorted(hits, key=lambda hit: -hit[0])[:limit])

    def cosines(self, vector: Vector, passages: Sequence[Passage]) -> list[float | None]:
        keys = list(map(meaning_key, passages))
        return list(map(self._vectors.cosines(vector, keys).get, keys))

    def keys_in_use(self, keys: Keys) -> Keys:
        """Those of these vectors' keys that some passage has."""
        found = self._keyed(one_of("meaning", keys.tolist()))
        return np.array([key for key, _ in found], np.int64)

    def _compiled(self, query: Query, within: Filter) -> tantivy.Query:
        return compiled(query, within)

    def _keyed(self, query: tantivy.Query) -> list[tuple[int, tantivy.DocAddress]]:
        addresses = all_hits(self._searcher, query)
        keys = cast(list[int | None], self._searcher.fast_field_values("meaning", addresses))
        return [(key, at) for key, at in zip(keys, addresses, strict=True) if key is not None]

    def _fetch(self, hits: Iterable[tuple[float, tantivy.DocAddress]]) -> list[Passage]:
        found = [from_entry(self._searcher.doc(address), score) for score, address in hits]
        return sorted(found, key=lambda passage: (-passage.score, *passage.place))

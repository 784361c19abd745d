"""Searching one commit of a Tantivy index."""

from collections.abc import Iterator

import tantivy
from tantivy import FieldType, Occur

from shared.contracts.excerpts import Passage
from shared.search.queries import EVERYTHING, AnyOf, Filter, Query, Term
from shared.search.tantivy.schema import PENDING, SCHEMA, SETTLED, from_entry


class TantivyIndex:
    def __init__(self, index: tantivy.Index) -> None:
        self._searcher = index.searcher()
        self.size = self._searcher.num_docs
        # Until their segment is merged, deleted passages count in every frequency, so here too.
        self.counted = sum(self._searcher.doc_freq("state", state) for state in (PENDING, SETTLED))

    def frequency(self, term: Term) -> int:
        if len(term.words) == 1 and not term.slips:
            return self._searcher.doc_freq(_field_of(term), term.words[0])
        return self.count([AnyOf([term])])

    def count(self, query: Query, within: Filter = EVERYTHING) -> int:
        return int(self._searcher.search(_compile(query, within), 1).count)  # type: ignore[attr-defined]

    def search(self, query: Query, limit: int, within: Filter = EVERYTHING) -> list[Passage]:
        # Tantivy sets aside room for `limit` hits, and refuses 0.
        room = max(1, min(limit, self.size))
        hits = self._searcher.search(_compile(query, within), room, count=False).hits[:limit]
        found = [from_entry(self._searcher.doc(address), score) for score, address in hits]
        return sorted(found, key=lambda passage: (-passage.score, *passage.place))


def exactly(field: str, value: str) -> tantivy.Query:
    return tantivy.Query.term_query(SCHEMA, field, value, index_option="freq")


def _compile(query: Query, within: Filter) -> tantivy.Query:
    parts = [*map(_any_of, query), *map(_unscored, _conditions(within))]
    return _joined(Occur.Must, parts) if parts else _unscored(tantivy.Query.all_query())


def _any_of(group: AnyOf) -> tantivy.Query:
    either = _joined(Occur.Should, list(map(_term, group.terms)))
    return either if group.scores else _unscored(either)


def _term(term: Term) -> tantivy.Query:
    field = _field_of(term)
    if term.slips:
        query = tantivy.Query.fuzzy_term_query(SCHEMA, field, term.words[0], distance=term.slips)
    elif len(term.words) == 1:
        query = exactly(field, term.words[0])
    else:
        query = tantivy.Query.phrase_query(SCHEMA, field, list(term.words))
    return query if term.weight == 1 else tantivy.Query.boost_query(query, term.weight)


def _conditions(within: Filter) -> Iterator[tantivy.Query]:
    if within.document_id is not None:
        yield exactly("document_id", within.document_id)
    if within.starts is not None:
        bounds = within.starts.start, within.starts.stop
        yield tantivy.Query.range_query(
            SCHEMA, "start", FieldType.Unsigned, *bounds, include_upper=False
        )
    if within.waiting_for:
        yield exactly("state", PENDING)


def _field_of(term: Term) -> str:
    return "name" if term.field == "title" else term.field


def _joined(occur: Occur, parts: list[tantivy.Query]) -> tantivy.Query:
    if len(parts) == 1:
        return parts[0]
    return tantivy.Query.boolean_query([(occur, part) for part in parts])


def _unscored(query: tantivy.Query) -> tantivy.Query:
    return tantivy.Query.const_score_query(query, 0.0)

"""Queries and filters in Tantivy's terms."""

from collections.abc import Collection, Iterator

import tantivy
from tantivy import FieldType, Occur

from shared.search.queries import AnyOf, Filter, Query, Term
from shared.search.tantivy.schema import PENDING, SCHEMA, UNEMBEDDED

_MODEST_LIMIT = 2000
# A set of terms takes 0.4 ms to build, which only more than this many repay.
_FEW_TERMS = 128


def exactly(field: str, value: str | int) -> tantivy.Query:
    return tantivy.Query.term_query(SCHEMA, field, value, index_option="freq")


def one_of(field: str, values: Collection[str | int]) -> tantivy.Query:
    if 0 < len(values) <= _FEW_TERMS:
        return joined(Occur.Should, [exactly(field, value) for value in values])
    return tantivy.Query.term_set_query(SCHEMA, field, list(values))


def count_hits(searcher: tantivy.Searcher, query: tantivy.Query) -> int:
    return int(searcher.search(query, 1).count)  # type: ignore[attr-defined]


def all_hits(searcher: tantivy.Searcher, query: tantivy.Query) -> list[tantivy.DocAddress]:
    """In the order in which they are stored."""
    # Tantivy sets aside room for as many hits as the limit, so the first try is a modest one.
    found = searcher.search(_unscored(query), _MODEST_LIMIT)
    if (count := found.count) > _MODEST_LIMIT:  # type: ignore[attr-defined]
        found = searcher.search(_unscored(query), count)
    return [address for _, address in found.hits]


def compiled(query: Query, within: Filter, *more: tantivy.Query) -> tantivy.Query:
    """A passage must also match the `more`, which add nothing to its score."""
    parts = [*map(_any_of, query), *map(_unscored, (*_conditions(within), *more))]
    return joined(Occur.Must, parts) if parts else _unscored(tantivy.Query.all_query())


def _any_of(group: AnyOf) -> tantivy.Query:
    either = joined(Occur.Should, list(map(_term, group.terms)))
    return either if group.scores else _unscored(either)


def _term(term: Term) -> tantivy.Query:
    field = field_of(term)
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
        yield exactly("state", PENDING if within.waiting_for == "annotation" else UNEMBEDDED)


def field_of(term: Term) -> str:
    return "name" if term.field == "title" else term.field


def joined(occur: Occur, parts: list[tantivy.Query]) -> tantivy.Query:
    if len(parts) == 1:
        return parts[0]
    return tantivy.Query.boolean_query([(occur, part) for part in parts])


def _unscored(query: tantivy.Query) -> tantivy.Query:
    return tantivy.Query.const_score_query(query, 0.0)

"""Conditions on metadata as queries on its columns."""

from collections.abc import Iterator
from functools import cache

import tantivy
from tantivy import Occur

from shared.search.conditions import Between, Condition, OneOf, StartsWith
from shared.search.tantivy.columns import (
    FIGURES,
    NAMES,
    NUMBERS,
    SPELLINGS,
    TEXTS,
    WORDS,
    column,
    number_term,
    text_of,
    text_term,
)
from shared.search.tantivy.queries import exactly, joined, one_of
from shared.search.tantivy.schema import SCHEMA

# It sorts after every hexadecimal digit.
_LAST = "g"


def meeting(condition: Condition) -> tantivy.Query:
    either = list(_alternatives(condition.name, condition.test))
    if condition.is_optional:
        either.append(tantivy.Query.all_query().and_must_not_match(exactly(NAMES, condition.name)))
    return joined(Occur.Should, either)


def commonest_values(
    searcher: tantivy.Searcher, among: tantivy.Query, name: str, limit: int
) -> list[str]:
    counting = {"values": {"terms": {"field": column(TEXTS, name), "size": limit}}}
    buckets = searcher.aggregate(among, counting)["values"]["buckets"]
    return [text_of(bucket["key"]) for bucket in buckets]


def _alternatives(name: str, test: OneOf | StartsWith | Between) -> Iterator[tantivy.Query]:
    texts = column(TEXTS, name)
    match test:
        case OneOf():
            yield one_of(texts, list(map(text_term, test.texts)))
            if whole := [text_term(text) for text in test.texts if text.endswith(".0")]:
                yield one_of(column(SPELLINGS, name), whole)
        case StartsWith():
            # What begins with a letter is no number, and each range is a pass over the column.
            for mark in (WORDS,) if test.text[:1].isalpha() else (WORDS, FIGURES):
                first = mark + test.text.encode().hex()
                yield _range(texts, mark, {"gte": first, "lt": first + _LAST})
        case Between():
            if test.numbers:
                bounds = {sign: number_term(bound) for sign, bound in test.numbers}
                yield _range(column(NUMBERS, name), FIGURES, bounds)
            if test.texts:
                for mark in (WORDS,) if test.numbers else (WORDS, FIGURES):
                    bounds = {sign: mark + bound.encode().hex() for sign, bound in test.texts}
                    yield _range(texts, mark, bounds)


def _range(field: str, mark: str, bounds: dict[str, str]) -> tantivy.Query:
    """An open side ends where the values with this mark do."""
    low = bounds.get("gt") or bounds.get("gte") or mark
    high = bounds.get("lt") or bounds.get("lte") or mark + _LAST
    if low > high or (low == high and bounds.keys() & {"gt", "lt"}):
        return tantivy.Query.empty_query()
    opening, closing = "{" if "gt" in bounds else "[", "}" if "lt" in bounds else "]"
    return _parser().parse_query(f"{field}:{opening}{low} TO {high}{closing}", [])


@cache
def _parser() -> tantivy.Index:
    index = tantivy.Index(SCHEMA)
    index.config_reader("manual")
    return index

"""Metadata: a row for each value of a document, with the range of its passages' ids."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from shared.contracts.filters import as_number
from shared.contracts.metadata import ID, Fields
from shared.database.connection import Connection, Row
from shared.database.values import HEAD_BYTES, decoded, encoded
from shared.search.conditions import Between, OneOf, StartsWith, field_values, spellings
from shared.search.postgres.catalog import CollectionRow
from shared.search.postgres.numbers import Numbers, spread

COLUMNS = {
    "first": "int8",
    "count": "int4",
    "name": "bytea",
    "value": "bytea",
    "is_usual": "bool",
    "figure": "float8",
}
# With None, every value passes.
Test = OneOf | StartsWith | Between | None

_HEAD = f"substr(value, 1, {HEAD_BYTES})"
_SIGNS = {"gt": ">", "gte": ">=", "lt": "<", "lte": "<="}
# It skips from each name to the next, where DISTINCT would read every row.
_NAMES = """
WITH RECURSIVE names (name) AS (
    SELECT %(low)s::bytea
    UNION ALL
    SELECT (SELECT min(name) FROM askline.fields WHERE name > names.name AND name < %(high)s)
    FROM names WHERE name IS NOT NULL
) SELECT name FROM names WHERE name > %(low)s"""


def field_rows(
    collection: CollectionRow, first: int, count: int, document_id: str, metadata: Fields
) -> Iterator[Row]:
    values = {
        (name, text, not rank, None if rank else as_number(value))
        for name, value in field_values(document_id, metadata)
        for rank, text in enumerate(spellings(value))
    }
    for name, text, is_usual, figure in values:
        own = _own(collection, name)
        yield collection.first_id + first, count, own, encoded(text), is_usual, figure


def passing(
    connection: Connection, collection: CollectionRow, name: str, test: Test, numbers: range
) -> Numbers:
    """The passages with a value that passes, of the documents whose first is in the range."""
    clause, values = _clause(test)
    bounds = [collection.first_id + edge for edge in (numbers.start, numbers.stop)]
    packed = connection.value(
        "SELECT string_agg(int8send(first) || int4send(count), '') FROM askline.fields "
        f"WHERE name = %s AND first >= %s AND first < %s AND ({clause})",
        [_own(collection, name), *bounds, *values],
    )
    runs = np.frombuffer(packed or b"", ">u4").reshape(-1, 3)
    firsts, places = np.unique(runs[:, 1], return_index=True)
    return spread(firsts, runs[places, 2]).astype(np.uint32)


def all_names(connection: Connection, collection: CollectionRow) -> list[str]:
    bounds = {"low": collection.space.to_bytes(4), "high": (collection.space + 1).to_bytes(4)}
    names = (decoded(name[4:]) for (name,) in connection.rows(_NAMES, bounds))
    return sorted(name for name in names if name != ID)


def commonest_values(
    connection: Connection, collection: CollectionRow, name: str, limit: int, among: Numbers | None
) -> list[str]:
    own, ids = ("", []) if among is None else ("first = ANY(%s::bigint[]) AND", [among])
    rows = connection.rows(
        f"SELECT value FROM askline.fields WHERE {own} name = %s AND is_usual "
        "GROUP BY value ORDER BY sum(count) DESC, value LIMIT %s",
        [*map(collection.ids, ids), _own(collection, name), limit],
    )
    return [decoded(value) for (value,) in rows]


def _own(collection: CollectionRow, name: str) -> bytes:
    return collection.space.to_bytes(4) + encoded(name)


def _clause(test: Test) -> tuple[str, list[Any]]:
    match test:
        case None:
            return "true", []
        case OneOf():
            texts = list(map(encoded, test.texts))
            heads = [text[:HEAD_BYTES] for text in texts]
            return f"{_HEAD} = ANY(%s::bytea[]) AND value = ANY(%s::bytea[])", [heads, texts]
        case StartsWith():
            # No character's UTF-8 has this byte.
            return _between({"gte": encoded(test.text), "lt": encoded(test.text) + b"\xff"})
        case Between():
            either: list[str] = []
            values: list[Any] = []
            if test.numbers:
                either.append(" AND ".join(f"figure {_SIGNS[s]} %s" for s, _ in test.numbers))
                values += (bound for _, bound in test.numbers)
            if test.texts:
                clause, bounds = _between({sign: encoded(bound) for sign, bound in test.texts})
                either.append(f"{clause} AND figure IS NULL" if test.numbers else clause)
                values += bounds
            return " OR ".join(either) or "false", values


def _between(bounds: dict[str, bytes]) -> tuple[str, list[Any]]:
    clauses, values = ["is_usual"], list[Any]()
    for sign, bound in bounds.items():
        clauses.append(f"{_HEAD} {_SIGNS[sign][0]}= %s AND value {_SIGNS[sign]} %s")
        values += bound[:HEAD_BYTES], bound
    return " AND ".join(clauses), values

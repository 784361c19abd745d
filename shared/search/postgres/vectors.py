"""A collection's vectors: a table of its own, in which pgvector finds the closest.

A vector is filed under its `meaning_key`, in 16-bit floats. A graph (HNSW) that all collections
shared would lead a small one's searches through the passages of the others.
"""

import struct
from collections.abc import Collection, Iterator, Mapping

import numpy as np

from shared.database.connection import Binary, Connection
from shared.database.values import array_of
from shared.search.postgres.catalog import CollectionRow, numbers_of
from shared.search.postgres.numbers import Numbers, is_among
from shared.search.vectors import Vector

WIDTH = 384
# Up to this many passages, comparing each is as quick as the graph.
FEW_PASSAGES = 1000
# How many candidates the graph keeps in view. A larger one needs more to find the same share.
BREADTH, LARGE_BREADTH, LARGE_PASSAGES = 100, 250, 100_000
# The graph misses most among the last of its candidates. So under a filter this multiple of the
# limit must pass, and it is first asked for so many that twice that should.
SURPLUS = 3
# A candidate from the graph costs about as much as comparing this many passages one by one.
GRAPH_COST = 4
_MAX_BREADTH, _ROWS_AT_ONCE = 1000, 500
_HEADER = struct.pack(">HH", WIDTH, 0)


def table_of(collection: CollectionRow) -> str:
    return f"askline.vectors_{collection.id:d}"


def unit(vector: Vector) -> Vector:
    return (vector / max(float(np.linalg.norm(vector)), 1e-30)).astype(np.float32)


def to_halfvec(vector: Vector) -> bytes:
    return _HEADER + unit(vector).astype(">f2").tobytes()


def from_halfvec(stored: bytes) -> Vector:
    return np.frombuffer(stored, ">f2", offset=len(_HEADER)).astype(np.float32)


class VectorTable:
    def __init__(self, connection: Connection, collection: CollectionRow) -> None:
        self._connection, self._collection = connection, collection
        self._table = table_of(collection)

    def create(self) -> None:
        columns = f"meaning bigint PRIMARY KEY, embedding halfvec({WIDTH}) NOT NULL"
        self._connection.run(f"CREATE TABLE {self._table} ({columns})")

    def build_graph(self) -> None:
        """Questions go on meanwhile. A parallel build outgrows Docker's shared memory."""
        with self._connection.unhurried():
            self._connection.run(
                "SET LOCAL max_parallel_maintenance_workers = 0; "
                f"CREATE INDEX ON {self._table} USING hnsw (embedding halfvec_ip_ops) "
                "WITH (m = 16, ef_construction = 100)"
            )

    def having(self, keys: Collection[int]) -> set[int]:
        query = f"SELECT meaning FROM {self._table} WHERE meaning = ANY(%s::bigint[])"
        return {key for (key,) in self._connection.rows(query, [array_of(keys)])} if keys else set()

    def get(self, keys: Collection[int]) -> dict[int, bytes]:
        query = f"SELECT meaning, embedding FROM {self._table} WHERE meaning = ANY(%s::bigint[])"
        return dict(self._connection.rows(query, [array_of(keys)]))

    def batches(self, size: int) -> Iterator[dict[int, Vector]]:
        query = f"SELECT meaning, embedding FROM {self._table} WHERE meaning >= %s::bigint"
        least = -(2**63)
        while rows := self._connection.rows(f"{query} ORDER BY meaning LIMIT %s", [least, size]):
            yield {key: from_halfvec(stored) for key, stored in rows}
            least = rows[-1][0] + 1

    def add(self, vectors: Mapping[int, Vector]) -> None:
        keys = sorted(vectors.keys() - self.having(vectors))
        # Each takes milliseconds to link into the graph, and the server is silent until the last.
        for first in range(0, len(keys), _ROWS_AT_ONCE):
            rows = ((key, to_halfvec(vectors[key])) for key in keys[first : first + _ROWS_AT_ONCE])
            self._connection.insert(self._table, {"meaning": "int8", "embedding": "bytea"}, rows)

    def drop_unused(self, keys: Collection[int] | None) -> None:
        """Of these keys, or of all."""
        own = "true" if keys is None else "meaning = ANY(%(keys)s::bigint[])"
        self._connection.run(
            f"DELETE FROM {self._table} AS v WHERE {own} AND (SELECT 1 FROM askline.passages "
            "WHERE meaning = v.meaning AND id >> 32 = %(space)s LIMIT 1) IS NULL",
            {"keys": array_of(keys or ()), "space": self._collection.space},
        )

    def closest(self, vector: Vector, limit: int, among: Numbers | None) -> Numbers:
        """The graph is asked for ever more, until enough pass or comparing each is cheaper."""
        asked, size = Binary(to_halfvec(vector)), self._collection.passages
        passing = size if among is None else len(among)
        needed = count = limit
        if passing < size:
            needed, count = SURPLUS * limit, 2 * SURPLUS * limit * size // passing
        while self._collection.has_graph and passing > max(FEW_PASSAGES, GRAPH_COST * count):
            found = self._by_graph(asked, count, limit if among is None else None)
            if len(found := found if among is None else found[is_among(found, among)]) >= needed:
                return found[:limit]
            count *= 4
        return self._one_by_one(asked, limit, among)

    def _by_graph(self, asked: Binary, count: int, twins: int | None) -> Numbers:
        """The passages of the closest vectors, in order, with at most `twins` for each."""
        least = LARGE_BREADTH if self._collection.passages > LARGE_PASSAGES else BREADTH
        self._connection.run(
            "SELECT set_config('hnsw.ef_search', %s, true), "
            "set_config('hnsw.max_scan_tuples', %s, true), "
            "set_config('hnsw.scan_mem_multiplier', '8', true), "
            "set_config('hnsw.iterative_scan', 'relaxed_order', true)",
            [str(min(max(least, count), _MAX_BREADTH)), str(20_000 + 20 * count)],
        )
        ids = self._connection.value(
            "SELECT string_agg(int8send(id), '' ORDER BY distance, id) FROM ("
            f"  SELECT meaning, embedding <#> %b::halfvec AS distance FROM {self._table}"
            "   ORDER BY distance LIMIT %s"
            ") AS v, LATERAL ("
            "   SELECT id FROM askline.passages WHERE meaning = v.meaning AND id >> 32 = %s"
            "   LIMIT %s"
            ") AS p",
            [asked, count, self._collection.space, twins],
        )
        return numbers_of(ids)

    def _one_by_one(self, asked: Binary, limit: int, among: Numbers | None) -> Numbers:
        collection = self._collection
        values: list[object]
        if among is None:
            own, values = "id BETWEEN %s AND %s", [collection.first_id, collection.last_id]
        else:
            own, values = "id = ANY(%s::bigint[])", [collection.ids(among)]
        rows = self._connection.rows(
            f"SELECT id, (SELECT embedding <#> %b::halfvec FROM {self._table} "
            "WHERE meaning = p.meaning) AS distance "
            f"FROM askline.passages AS p WHERE {own} ORDER BY distance, id LIMIT %s",
            [asked, *values, limit],
        )
        found = [own - collection.first_id for own, distance in rows if distance is not None]
        return np.array(found, np.uint32)

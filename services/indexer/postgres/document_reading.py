"""Reading a collection's documents from PostgreSQL."""

import os
import random
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from services.indexer.stored_columns import BLOCKS, METADATA, matcher
from shared.contracts.collections import Document, DocumentPage, DocumentSummary
from shared.contracts.source_files import Source
from shared.database.connection import Connection, Row
from shared.database.values import HEAD_BYTES, decoded, encoded, key_of
from shared.search.conditions import Conditions

# Runs some work on a connection: in the write under way, or in a transaction of its own.
Runner = Callable[[Callable[[Connection], Any]], Any]

_LISTED_AT_ONCE, _CHARACTERS_AT_ONCE = 2000, 4_000_000
_HEAD = f"substr(id, 1, {HEAD_BYTES})"
_SUMMARIES = f"""
SELECT id, metadata, title, url, characters FROM askline.documents
WHERE collection = %s AND {_HEAD} >= %s AND id > %s ORDER BY {_HEAD}, id LIMIT %s"""
_WHOLE = """
SELECT id, metadata, title, url, text, blocks, origin, name, digest
FROM askline.documents AS d
LEFT JOIN LATERAL (SELECT * FROM askline.sources WHERE key = d.key LIMIT 1) AS s ON true
WHERE d.key = ANY(%s::bytea[])"""
_SOURCES = """
SELECT id, metadata, name, digest FROM askline.sources AS s,
LATERAL (SELECT id, metadata FROM askline.documents WHERE key = s.key LIMIT 1) AS d
WHERE origin_key = %s"""


class DocumentReader:
    """With conditions, the metadata of every document is read, as in the embedded store."""

    def __init__(self, runner: Runner, collection: int) -> None:
        self._runner, self._collection = runner, collection

    def all(self) -> Iterator[Document]:
        return (document for document, _ in self.with_sources())

    def with_sources(self) -> Iterator[tuple[Document, Source | None]]:
        ids, characters = list[str](), 0
        for raw, *_, length in self._summaries():
            ids.append(decoded(raw))
            characters += length
            if characters > _CHARACTERS_AT_ONCE or len(ids) >= _LISTED_AT_ONCE:
                yield from self._whole(ids)
                ids, characters = [], 0
        yield from self._whole(ids)

    def count(self, within: Conditions = ()) -> int:
        if within:
            return sum(1 for _ in filter(_test_of(within), self._summaries()))
        query = "SELECT count(*) FROM askline.documents WHERE collection = %s"
        return int(self._rows(query, self._collection)[0][0])

    def page(self, after: str, limit: int, within: Conditions = ()) -> DocumentPage:
        found = self._summaries(after, _LISTED_AT_ONCE if within else limit + 1)
        rows = list(islice(filter(_test_of(within), found), limit + 1))
        documents = [
            DocumentSummary(
                id=decoded(raw),
                title=decoded(title),
                url=None if url is None else decoded(url),
                characters=characters,
                metadata=METADATA.validate_json(metadata),
            )
            for raw, metadata, title, url, characters in rows[:limit]
        ]
        following = documents[-1].id if len(rows) > limit else None
        return DocumentPage(documents=documents, total=self.count(within), next=following)

    def sources(self, origin: str, within: Conditions = ()) -> Iterator[tuple[str, str, str]]:
        rows = filter(_test_of(within), self._rows(_SOURCES, self._key(origin)))
        return ((decoded(raw), decoded(name), decoded(digest)) for raw, _, name, digest in rows)

    def random_lengths(self, count: int, within: Conditions = ()) -> dict[str, int]:
        if within:
            rows = list(filter(_test_of(within), self._summaries()))
            rows = random.sample(rows, min(count, len(rows)))
        else:
            # Keys are hashes, so those that follow any point are a random choice.
            query = "SELECT id, characters FROM askline.documents WHERE key >= %s AND key < %s"
            query += " ORDER BY key LIMIT %s"
            low, high = self._collection.to_bytes(4), (self._collection + 1).to_bytes(4)
            rows = self._rows(query, point := low + os.urandom(16), high, count)
            rows += self._rows(query, low, point, count - len(rows))
        return {decoded(row[0]): row[-1] for row in rows}

    def _whole(self, ids: list[str]) -> list[tuple[Document, Source | None]]:
        rows = self._rows(_WHOLE, list(map(self._key, ids))) if ids else []
        return [(_document(*row[:6]), _source(*row[6:])) for row in sorted(rows)]

    def _summaries(self, after: str = "", at_once: int = _LISTED_AT_ONCE) -> Iterator[Row]:
        last = encoded(after)
        while True:
            rows = self._rows(_SUMMARIES, self._collection, last[:HEAD_BYTES], last, at_once)
            yield from rows
            if len(rows) < at_once:
                return
            last = rows[-1][0]

    def _key(self, text: str) -> bytes:
        return key_of(self._collection, text)

    def _rows(self, query: str, *values: object) -> list[Row]:
        rows: list[Row] = self._runner(lambda connection: connection.rows(query, values))
        return rows


def _test_of(within: Conditions) -> Callable[[Row], bool]:
    """For rows that begin with a document's id and its metadata."""
    matches = matcher(within)
    return lambda row: not within or matches(decoded(row[0]), row[1])


def _document(
    raw: bytes, metadata: bytes, title: bytes, url: bytes | None, text: bytes, blocks: bytes | None
) -> Document:
    document = Document(
        id=decoded(raw),
        title=decoded(title),
        url=None if url is None else decoded(url),
        text=decoded(text),
        blocks=None if blocks is None else BLOCKS.validate_json(blocks),
    )
    # It was checked when it was stored.
    return document.model_copy(update={"metadata": METADATA.validate_json(metadata)})


def _source(origin: bytes | None, name: bytes, digest: bytes) -> Source | None:
    if origin is None:
        return None
    return Source(origin=decoded(origin), name=decoded(name), digest=decoded(digest))

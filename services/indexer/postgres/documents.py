"""Changing a collection's documents in PostgreSQL."""

from collections.abc import Iterable, Iterator

from services.indexer.postgres.document_reading import DocumentReader, Runner
from services.indexer.stored_columns import BLOCKS, METADATA
from shared.contracts.collections import Document
from shared.contracts.metadata import Fields
from shared.contracts.source_files import Source
from shared.database.connection import Connection, Row
from shared.database.values import encoded
from shared.search.conditions import Conditions, meets

_DOCUMENT = {"key": "bytea", "collection": "int4", "characters": "int4"} | dict.fromkeys(
    ("id", "title", "url", "metadata", "blocks", "text"), "bytea"
)
_SOURCE = dict.fromkeys(("key", "origin_key", "origin", "name", "digest"), "bytea")


class PostgresDocuments(DocumentReader):
    """Changes gather here until `commit` sends them together. None stands for a deletion.

    Documents and passages share a transaction, so nothing is ever left for another to index.
    """

    def __init__(self, runner: Runner, collection: int) -> None:
        super().__init__(runner, collection)
        self._expected: dict[str, Document | None] = {}
        self._unsent: dict[str, Document | None] = {}
        self._unsent_sources: dict[str, Source | None] = {}
        self._unindexed: dict[str, Document | None] = {}
        self._is_all_unindexed = False

    def expect(self, ids: Iterable[str]) -> None:
        self._expected = dict.fromkeys(ids)
        self._expected |= {each.id: each for each, _ in self._whole(list(self._expected))}

    def get(self, document_id: str, within: Conditions = ()) -> Document | None:
        if document_id in self._unindexed:
            found = self._unindexed[document_id]
        elif document_id in self._expected:
            found = self._expected[document_id]
        else:
            found = next((each for each, _ in self._whole([document_id])), None)
        return found if found and meets(within, found.id, found.metadata) else None

    def put(self, document: Document) -> None:
        self._unsent[document.id] = self._unindexed[document.id] = document

    def delete(self, document_id: str) -> None:
        self._unsent[document_id] = self._unindexed[document_id] = None
        self.set_source(document_id, None)

    def delete_all(self) -> None:
        """For a restore, which clears the passages itself."""

        def delete(connection: Connection) -> None:
            keys = [(self._collection + step).to_bytes(4) for step in (0, 1)]
            with connection.unhurried():
                for table in ("documents", "sources"):
                    connection.run(f"DELETE FROM askline.{table} WHERE key > %s AND key < %s", keys)

        self._runner(delete)

    def set_source(self, document_id: str, source: Source | None) -> None:
        self._unsent_sources[document_id] = source

    def mark_all(self) -> None:
        self._is_all_unindexed = True

    def is_indexed(self) -> bool:
        return not (self._unindexed or self._is_all_unindexed)

    def unindexed(self) -> Iterator[tuple[str, Document | None]]:
        if self._is_all_unindexed:
            return ((document.id, document) for document in self.all())
        return iter(self._unindexed.items())

    def is_new(self, document_id: str) -> bool:
        return document_id in self._expected and self._expected[document_id] is None

    def unlabelled(self) -> Iterator[tuple[str, Fields]]:
        return iter(())

    def clear_unindexed(self) -> None:
        self._expected, self._unindexed, self._is_all_unindexed = {}, {}, False

    def commit(self) -> None:
        self._runner(self._send)
        self._unsent, self._unsent_sources = {}, {}

    def _send(self, connection: Connection) -> None:
        documents = [self._row(each) for each in self._unsent.values() if each]
        sources = [
            (self._key(key), self._key(s.origin), *map(encoded, (s.origin, s.name, s.digest)))
            for key, s in self._unsent_sources.items()
            if s
        ]
        for table, columns, changed, rows in (
            ("askline.documents", _DOCUMENT, list(self._unsent), documents),
            ("askline.sources", _SOURCE, list(self._unsent_sources), sources),
        ):
            if keys := list(map(self._key, changed)):
                connection.run(f"DELETE FROM {table} WHERE key = ANY(%s::bytea[])", [keys])
            if rows:
                connection.insert(table, columns, rows)

    def _row(self, document: Document) -> Row:
        blocks = document.blocks
        return (
            self._key(document.id),
            self._collection,
            len(document.text),
            encoded(document.id),
            encoded(document.title),
            None if document.url is None else encoded(document.url),
            METADATA.dump_json(document.metadata),
            None if blocks is None else BLOCKS.dump_json(blocks, exclude_defaults=True),
            encoded(document.text),
        )

"""A collection's documents in SQLite: the record from which the index is built."""

import random
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from services.indexer.stored_columns import BLOCKS, METADATA, matcher, unpacked_metadata
from shared.contracts.blocks import Block
from shared.contracts.collections import Document, DocumentPage, DocumentSummary
from shared.contracts.metadata import Fields
from shared.contracts.source_files import Source
from shared.search.conditions import Conditions, meets

_TABLES = """
CREATE TABLE IF NOT EXISTS documents (
    id TEXT PRIMARY KEY, title TEXT NOT NULL, url TEXT, characters INTEGER NOT NULL,
    text TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS unindexed (id TEXT PRIMARY KEY) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS sources (
    id TEXT PRIMARY KEY, origin TEXT NOT NULL, name TEXT NOT NULL, digest TEXT NOT NULL
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS blocks (id TEXT PRIMARY KEY, blocks TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS metadata (id TEXT PRIMARY KEY, metadata TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS unlabelled (id TEXT PRIMARY KEY) WITHOUT ROWID;
"""


class DocumentStore:
    """A change and its entry in `unindexed` commit together, so the index can always catch up.

    The `unlabelled` are those that got metadata in a migration, which their passages still lack.
    """

    def __init__(self, path: Path, wait_seconds: float = 60) -> None:
        self._db = sqlite3.connect(path, timeout=wait_seconds)
        # Otherwise a large write would shut readers out long before it commits.
        self._db.execute("PRAGMA cache_spill = OFF")
        self._found_tables: set[str] = set()
        # So that what was just stored is not read back and parsed again to be indexed.
        self._just_put: dict[str, Document] = {}

    def create(self) -> None:
        """Add whichever tables are missing."""
        self._db.executescript(_TABLES)

    def label(self, metadata_of_source: Callable[[str], Fields]) -> None:
        """Give metadata to the documents that came from a file and have none, by its name."""
        query = "SELECT id, name FROM sources WHERE id NOT IN (SELECT id FROM metadata)"
        for document_id, name in self._db.execute(query).fetchall():
            self._set_metadata(document_id, metadata_of_source(name))
            self._db.execute("INSERT OR IGNORE INTO unlabelled VALUES (?)", (document_id,))

    def expect(self, ids: Iterable[str]) -> None:
        """Nothing is fetched ahead, as SQLite has no round trip to save."""

    def get(self, document_id: str, within: Conditions = ()) -> Document | None:
        found = self._select("WHERE id = ?", document_id)
        return next(iter([each for each in found if meets(within, each.id, each.metadata)]), None)

    def all(self) -> Iterator[Document]:
        return self._select("")

    def with_sources(self) -> Iterator[tuple[Document, Source | None]]:
        query = "SELECT origin, name, digest FROM sources WHERE id = ?"
        for document in self.all():
            row = self._db.execute(query, (document.id,)).fetchone()
            yield document, Source(origin=row[0], name=row[1], digest=row[2]) if row else None

    def count(self, within: Conditions = ()) -> int:
        source = self._meeting("documents", within) if within else "documents"
        return int(self._db.execute(f"SELECT count(*) FROM {source}").fetchone()[0])

    def page(self, after: str, limit: int, within: Conditions = ()) -> DocumentPage:
        source = self._meeting("documents", within)
        query = f"SELECT id, title, url, characters, metadata FROM {source} AND id > ? ORDER BY id"
        rows = self._db.execute(f"{query} LIMIT ?", (after, limit + 1)).fetchall()
        return DocumentPage(
            documents=[
                DocumentSummary(
                    id=key,
                    title=title,
                    url=url,
                    characters=characters,
                    metadata=unpacked_metadata(own),
                )
                for key, title, url, characters, own in rows[:limit]
            ],
            total=self.count(within),
            next=rows[limit - 1][0] if len(rows) > limit else None,
        )

    def put(self, document: Document) -> None:
        row = (document.id, document.title, document.url, len(document.text), document.text)
        self._db.execute("INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?)", row)
        self._set_blocks(document.id, document.blocks)
        self._set_metadata(document.id, document.metadata)
        self._mark(document.id)
        self._just_put[document.id] = document

    def delete(self, document_id: str) -> None:
        self._db.execute("DELETE FROM documents WHERE id = ?", (document_id,))
        self._set_blocks(document_id, None)
        self._set_metadata(document_id, {})
        self.set_source(document_id, None)
        self._mark(document_id)
        self._just_put.pop(document_id, None)

    def set_source(self, document_id: str, source: Source | None) -> None:
        if source is None:
            self._db.execute("DELETE FROM sources WHERE id = ?", (document_id,))
        else:
            row = (document_id, source.origin, source.name, source.digest)
            self._db.execute("INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?)", row)

    def sources(self, origin: str, within: Conditions = ()) -> Iterator[tuple[str, str, str]]:
        query = f"SELECT id, name, digest FROM {self._meeting('sources', within)} AND origin = ?"
        return self._db.execute(query, (origin,))

    def random_lengths(self, count: int, within: Conditions = ()) -> dict[str, int]:
        """Without a filter, rows are picked by their numbers, so the table is not scanned."""
        if within:
            query = f"SELECT id, characters FROM {self._meeting('documents', within)}"
            return dict(self._db.execute(f"{query} ORDER BY random() LIMIT ?", (count,)))
        last = self._db.execute("SELECT coalesce(max(rowid), 0) FROM documents").fetchone()[0]
        query = "SELECT id, characters FROM documents WHERE rowid >= ? ORDER BY rowid LIMIT 1"
        rowids = random.sample(range(1, last + 1), min(count, last))
        return dict(row for rowid in rowids for row in self._db.execute(query, (rowid,)))

    def mark_all(self) -> None:
        self._db.execute("INSERT OR IGNORE INTO unindexed SELECT id FROM documents")

    def is_sound(self) -> bool:
        try:
            self.count()
            return bool(self._db.execute("PRAGMA quick_check(1)").fetchone()[0] == "ok")
        except sqlite3.DatabaseError:
            return False

    def is_indexed(self) -> bool:
        query = "SELECT 1 FROM unindexed UNION ALL SELECT 1 FROM unlabelled LIMIT 1"
        return self._db.execute(query).fetchone() is None

    def unindexed(self) -> Iterator[tuple[str, Document | None]]:
        for (document_id,) in self._db.execute("SELECT id FROM unindexed"):
            yield document_id, self._just_put.get(document_id) or self.get(document_id)

    def is_new(self, document_id: str) -> bool:
        """Never known, as a write that was cut short may have left passages in the index."""
        return False

    def unlabelled(self) -> Iterator[tuple[str, Fields]]:
        query = "SELECT id, metadata FROM unlabelled JOIN metadata USING (id)"
        for key, packed in self._db.execute(f"{query} WHERE id NOT IN (SELECT id FROM unindexed)"):
            yield key, unpacked_metadata(packed)

    def clear_unindexed(self) -> None:
        self._db.execute("DELETE FROM unindexed")
        self._db.execute("DELETE FROM unlabelled")
        self._just_put.clear()

    def commit(self) -> None:
        self._db.commit()

    def close(self) -> None:
        """Uncommitted changes are dropped."""
        self._db.close()

    def _select(self, where: str, *values: str) -> Iterator[Document]:
        # One query, so that a reader never gets one version's text with another's blocks.
        source = f"documents {self._joined('blocks')} {self._joined('metadata')}"
        query = f"SELECT id, title, url, text, blocks, metadata FROM {source} {where}"
        for key, title, url, text, packed, own in self._db.execute(query, values):
            blocks = None if packed is None else BLOCKS.validate_json(packed)
            document = Document(id=key, title=title, url=url, text=text, blocks=blocks)
            # It was checked when it was stored.
            yield document.model_copy(update={"metadata": unpacked_metadata(own)})

    def _meeting(self, table: str, within: Conditions) -> str:
        """The table with its metadata, and a WHERE clause that more can be added to."""
        if not within:
            return f"{table} {self._joined('metadata')} WHERE true"
        self._db.create_function("meets", 2, matcher(within))
        return f"{table} {self._joined('metadata')} WHERE meets(id, metadata)"

    def _joined(self, table: str) -> str:
        """For `blocks` and `metadata`, each of which has a column of its own name."""
        rows = table if self._has_table(table) else f"(SELECT NULL AS id, NULL AS {table})"
        return f"LEFT JOIN {rows} USING (id)"

    def _has_table(self, name: str) -> bool:
        """Collections of older formats lack some, until they are first written to."""
        if name not in self._found_tables:
            self._found_tables = {n for (n,) in self._db.execute("SELECT name FROM sqlite_master")}
        return name in self._found_tables

    def _set_metadata(self, document_id: str, metadata: Fields) -> None:
        if metadata:
            row = (document_id, METADATA.dump_json(metadata).decode())
            self._db.execute("INSERT OR REPLACE INTO metadata VALUES (?, ?)", row)
        else:
            self._db.execute("DELETE FROM metadata WHERE id = ?", (document_id,))

    def _set_blocks(self, document_id: str, blocks: list[Block] | None) -> None:
        if blocks is not None:
            packed = BLOCKS.dump_json(blocks, exclude_defaults=True).decode()
            self._db.execute("INSERT OR REPLACE INTO blocks VALUES (?, ?)", (document_id, packed))
        else:
            self._db.execute("DELETE FROM blocks WHERE id = ?", (document_id,))

    def _mark(self, document_id: str) -> None:
        self._db.execute("INSERT OR IGNORE INTO unindexed VALUES (?)", (document_id,))

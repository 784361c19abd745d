"""A collection's documents in SQLite: the record from which the index is built."""

import random
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from pydantic import TypeAdapter

from shared.contracts.blocks import Block
from shared.contracts.collections import Document, DocumentPage, DocumentSummary
from shared.contracts.source_files import Source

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
"""
_BLOCKS = TypeAdapter(list[Block])


class DocumentStore:
    """A change and its entry in `unindexed` commit together, so the index can always catch up."""

    def __init__(self, path: Path) -> None:
        self._db = sqlite3.connect(path, timeout=60)
        self._found_blocks_table = False

    def create(self) -> None:
        """Add whichever tables are missing."""
        self._db.executescript(_TABLES)

    def get(self, document_id: str) -> Document | None:
        found = list(self._select("WHERE id = ?", document_id))
        return found[0] if found else None

    def all(self) -> Iterator[Document]:
        return self._select("")

    def count(self) -> int:
        return int(self._db.execute("SELECT count(*) FROM documents").fetchone()[0])

    def page(self, after: str, limit: int) -> DocumentPage:
        query = "SELECT id, title, url, characters FROM documents WHERE id > ? ORDER BY id LIMIT ?"
        rows = self._db.execute(query, (after, limit + 1)).fetchall()
        return DocumentPage(
            documents=[
                DocumentSummary(id=key, title=title, url=url, characters=characters)
                for key, title, url, characters in rows[:limit]
            ],
            total=self.count(),
            next=rows[limit - 1][0] if len(rows) > limit else None,
        )

    def put(self, document: Document) -> None:
        row = (document.id, document.title, document.url, len(document.text), document.text)
        self._db.execute("INSERT OR REPLACE INTO documents VALUES (?, ?, ?, ?, ?)", row)
        self._set_blocks(document.id, document.blocks)
        self._mark(document.id)

    def delete(self, document_id: str) -> None:
        self._db.execute("DELETE FROM documents WHERE id = ?", (document_id,))
        self._set_blocks(document_id, None)
        self.set_source(document_id, None)
        self._mark(document_id)

    def set_source(self, document_id: str, source: Source | None) -> None:
        if source is None:
            self._db.execute("DELETE FROM sources WHERE id = ?", (document_id,))
        else:
            row = (document_id, source.origin, source.name, source.digest)
            self._db.execute("INSERT OR REPLACE INTO sources VALUES (?, ?, ?, ?)", row)

    def sources(self, origin: str) -> Iterator[tuple[str, str, str]]:
        """Each document from there: its id, and its file's name and digest."""
        return self._db.execute("SELECT id, name, digest FROM sources WHERE origin = ?", (origin,))

    def random_lengths(self, count: int) -> dict[str, int]:
        """The ids and lengths of up to `count` documents picked at random, without a full scan."""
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
        return self._db.execute("SELECT 1 FROM unindexed LIMIT 1").fetchone() is None

    def unindexed(self) -> Iterator[tuple[str, Document | None]]:
        """The ids whose passages are out of date, each with its document unless deleted."""
        for (document_id,) in self._db.execute("SELECT id FROM unindexed"):
            yield document_id, self.get(document_id)

    def clear_unindexed(self) -> None:
        self._db.execute("DELETE FROM unindexed")

    def commit(self) -> None:
        self._db.commit()

    def close(self) -> None:
        """Uncommitted changes are dropped."""
        self._db.close()

    def _select(self, where: str, *values: str) -> Iterator[Document]:
        # One query, so that a reader never gets one version's text with another's blocks.
        source = "blocks FROM documents LEFT JOIN blocks USING (id)"
        if not self._has_blocks_table():
            source = "NULL FROM documents"
        rows = self._db.execute(f"SELECT id, title, url, text, {source} {where}", values)
        for key, title, url, text, packed in rows:
            blocks = None if packed is None else _BLOCKS.validate_json(packed)
            yield Document(id=key, title=title, url=url, text=text, blocks=blocks)

    def _has_blocks_table(self) -> bool:
        """Collections of formats 1 and 2 have none until they are first written to."""
        if not self._found_blocks_table:
            query = "SELECT 1 FROM sqlite_master WHERE name = 'blocks'"
            self._found_blocks_table = bool(self._db.execute(query).fetchall())
        return self._found_blocks_table

    def _set_blocks(self, document_id: str, blocks: list[Block] | None) -> None:
        if blocks is not None:
            packed = _BLOCKS.dump_json(blocks, exclude_defaults=True).decode()
            self._db.execute("INSERT OR REPLACE INTO blocks VALUES (?, ?)", (document_id, packed))
        elif self._has_blocks_table():
            self._db.execute("DELETE FROM blocks WHERE id = ?", (document_id,))

    def _mark(self, document_id: str) -> None:
        self._db.execute("INSERT OR IGNORE INTO unindexed VALUES (?)", (document_id,))

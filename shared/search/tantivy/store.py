"""The collections of a data folder, each with a Tantivy index."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import tantivy

from shared.contracts.errors import UnavailableError
from shared.search.collection_folder import CollectionFolder, collection_names
from shared.search.lookups import count_unembedded
from shared.search.tantivy.commits import (
    MANAGED,
    commit_version,
    meta_file,
    remove_segments,
    vector_paths,
)
from shared.search.tantivy.index import TantivyIndex
from shared.search.tantivy.migration import is_older, migrate, older_index
from shared.search.tantivy.schema import SCHEMA
from shared.search.tantivy.vector_files import VectorFiles, remove_damaged
from shared.search.tantivy.writer import HEAP_BYTES, TantivyWriter

# Beyond this, the vectors of deleted passages are cleared out.
MAX_VECTORS_PER_PASSAGE = 1.25


class TantivyStore:
    def __init__(self, home: Path) -> None:
        self._home = home
        self._opened: dict[str, tuple[tuple[int, int], TantivyIndex]] = {}

    def names(self) -> list[str]:
        return collection_names(self._home)

    def exists(self, name: str) -> bool:
        return CollectionFolder(self._home, name).exists()

    def version(self, name: str) -> str:
        return commit_version(CollectionFolder(self._home, name))

    def index(self, name: str) -> TantivyIndex:
        """Checks for a new commit on each call, so a change shows in the very next question."""
        folder = CollectionFolder(self._home, name)
        try:
            meta = meta_file(folder).stat()
            commit = (meta.st_ino, meta.st_mtime_ns)
            if name not in self._opened or self._opened[name][0] != commit:
                folder.require()
                self._opened[name] = (commit, _read(folder))
        except (OSError, ValueError) as error:
            self._opened.pop(name, None)
            folder.require()
            raise UnavailableError(
                f"Cannot open the index of {name!r}: {error}. "
                f"Run `askline reindex --collection {name}`."
            ) from None
        return self._opened[name][1]

    def create(self, name: str) -> None:
        folder = CollectionFolder(self._home, name)
        folder.index.mkdir(parents=True, exist_ok=True)
        remove_damaged(folder)
        try:
            _open_to_write(folder)
        except ValueError:
            for listing in (meta_file(folder), folder.index / MANAGED):
                listing.unlink(missing_ok=True)
            remove_segments(folder, keeping={path.name for path in vector_paths(folder)})
            tantivy.Index(SCHEMA, str(folder.index))
        if not folder.exists():
            folder.write_manifest()

    @contextmanager
    def writing(self, name: str) -> Iterator[TantivyWriter]:
        folder = CollectionFolder(self._home, name)
        try:
            index, vectors = _open_to_write(folder), VectorFiles(folder)
            writer = index.writer(HEAP_BYTES, num_threads=1)
            try:
                yield (changes := TantivyWriter(writer, index.searcher(), vectors))
                changes.commit()
            finally:
                # This also frees Tantivy's own lock.
                writer.wait_merging_threads()
            if vectors:
                _drop_unused_vectors(index, vectors)
        except ValueError as error:
            raise UnavailableError(
                f"Cannot update the index in {folder.index}: {error}. The documents are stored; "
                f"mend the cause, then run `askline reindex --collection {name}`."
            ) from None


def _open(folder: CollectionFolder) -> tantivy.Index:
    index = tantivy.Index.open(str(folder.index))
    index.config_reader("manual")
    return index


def _read(folder: CollectionFolder) -> TantivyIndex:
    # The words first: the vectors that their commit needs were written before it.
    searcher = _open(folder).searcher()
    if not is_older(searcher):
        return TantivyIndex(searcher, VectorFiles(folder))
    # Tantivy reads the schema and the segments apart, and a migration may have come between.
    return older_index(searcher, folder) if is_older(_open(folder).searcher()) else _read(folder)


def _open_to_write(folder: CollectionFolder) -> tantivy.Index:
    index = _open(folder)
    if is_older(index.searcher()):
        migrate(folder, index.searcher())
        return _open(folder)
    return index


def _drop_unused_vectors(index: tantivy.Index, vectors: VectorFiles) -> None:
    index.reload()
    after = TantivyIndex(index.searcher(), vectors)
    if len(vectors) > MAX_VECTORS_PER_PASSAGE * (after.size - count_unembedded(after)):
        vectors.compact(after.keys_in_use)

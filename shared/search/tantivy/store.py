"""The collections of a data folder, each with a Tantivy index."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import tantivy

from shared.contracts.errors import UnavailableError
from shared.contracts.excerpts import Passage
from shared.search.collection_folder import CollectionFolder, collection_names
from shared.search.tantivy.commits import commit_version, meta_file
from shared.search.tantivy.index import TantivyIndex, exactly
from shared.search.tantivy.schema import SCHEMA, from_entry, to_entry

WRITER_HEAP_BYTES = 96_000_000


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
                index = tantivy.Index.open(str(folder.index))
                index.config_reader("manual")
                self._opened[name] = (commit, TantivyIndex(index))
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
        try:
            tantivy.Index.open(str(folder.index))
        except ValueError:
            shutil.rmtree(folder.index, ignore_errors=True)
            folder.index.mkdir(parents=True, exist_ok=True)
            tantivy.Index(SCHEMA, str(folder.index))
        if not folder.exists():
            folder.write_manifest()

    @contextmanager
    def writing(self, name: str) -> Iterator["_Writer"]:
        folder = CollectionFolder(self._home, name)
        try:
            index = tantivy.Index.open(str(folder.index))
            writer = index.writer(WRITER_HEAP_BYTES, num_threads=1)
            try:
                yield _Writer(writer, index.searcher())
                writer.commit()
            finally:
                # This also frees Tantivy's own lock.
                writer.wait_merging_threads()
        except ValueError as error:
            raise UnavailableError(
                f"Cannot update the index in {folder.index}: {error}. The documents are stored; "
                f"mend the cause, then run `askline reindex --collection {name}`."
            ) from None


class _Writer:
    def __init__(self, writer: tantivy.IndexWriter, before: tantivy.Searcher) -> None:
        self._writer = writer
        self._before = before
        self._is_cleared = False

    def clear(self) -> None:
        self._writer.delete_all_documents()
        self._is_cleared = True

    def put(self, document_id: str, passages: Iterable[Passage], wants_annotation: bool) -> int:
        # Each delete is replayed against every segment, so new documents skip it.
        if not self._is_cleared and self._before.doc_freq("document_id", document_id):
            self._writer.delete_documents_by_term("document_id", document_id)
        count = 0
        for passage in passages:
            self._writer.add_document(to_entry(passage, wants_annotation))
            count += 1
        return count

    def annotate(self, key: str, annotation: str) -> None:
        # The entry is read again because its title or URL may have changed.
        for _, address in self._before.search(exactly("key", key), 1, count=False).hits:
            current = from_entry(self._before.doc(address))
            self._writer.delete_documents_by_term("key", key)
            self._writer.add_document(to_entry(current.but(annotation=annotation)))

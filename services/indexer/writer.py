"""Changing a collection. A file lock admits one writer at a time, in whichever process."""

import fcntl
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

import tantivy

from services.indexer.document_store import DocumentStore
from shared.contracts.collections import GLOSSARY, Changes, Document
from shared.contracts.errors import InputError, NotFoundError, UnavailableError
from shared.contracts.source_files import KnownFiles, Part, Pruning
from shared.documents.passages import passages_of
from shared.search.collection_folder import FORMAT, CollectionFolder
from shared.search.tantivy.schema import SCHEMA, to_entry

WRITER_HEAP_BYTES = 96_000_000
RESERVE_BYTES = 64_000_000
# The stored text, its journal, its index, and room for a merge.
BYTES_PER_CHARACTER = 6


def put_parts(folder: CollectionFolder, parts: Sequence[Part]) -> Changes:
    """Add or replace documents, making the collection if need be. Searchable on return."""
    changes = Changes()
    sourced = [(document, part.source) for part in parts for document in part.documents]
    with locked_store(folder, create=True) as store:
        require_room(folder, sum(len(document.text) for document, _ in sourced))
        for document, source in sourced:
            store.set_source(document.id, source)
            stored = store.get(document.id)
            if stored == document:
                changes.unchanged += 1
                continue
            changes.added += stored is None
            changes.replaced += stored is not None
            store.put(document)
        changes.passages = _update_index(folder, store)
    return changes


def known_files(folder: CollectionFolder, origin: str) -> KnownFiles:
    if not folder.exists():
        return KnownFiles(digests={})
    with locked_store(folder) as store:
        # A file counts as known only once its document is searchable.
        _update_index(folder, store)
        found = store.sources(origin)
        return KnownFiles(digests={name: digest for key, name, digest in found if key == name})


def prune(folder: CollectionFolder, pruning: Pruning) -> Changes:
    with locked_store(folder) as store:
        found = store.sources(pruning.origin)
        gone = [
            key for key, name, digest in found if pruning.keep.get(name, "") not in (None, digest)
        ]
        for document_id in gone:
            store.delete(document_id)
        _update_index(folder, store)
    return Changes(deleted=len(gone))


def delete_documents(folder: CollectionFolder, ids: Sequence[str]) -> Changes:
    """Delete all of the documents or, if one does not exist, none."""
    unique = dict.fromkeys(ids)
    with locked_store(folder) as store:
        for document_id in unique:
            require_document(folder, store, document_id)
            store.delete(document_id)
        _update_index(folder, store)
    return Changes(deleted=len(unique))


def catch_up(folder: CollectionFolder) -> None:
    """Index whatever an interrupted writer had stored."""
    with locked_store(folder) as store:
        _update_index(folder, store)


def rebuild_index(folder: CollectionFolder) -> int:
    """Index every stored document anew, and return the number of passages."""
    with locked_store(folder) as store:
        store.mark_all()
        store.commit()
        try:
            tantivy.Index.open(str(folder.index))
        except ValueError:
            shutil.rmtree(folder.index, ignore_errors=True)
            _create_index(folder)
        return _update_index(folder, store, afresh=True)


def require_document(folder: CollectionFolder, store: DocumentStore, document_id: str) -> Document:
    if (document := store.get(document_id)) is None:
        raise NotFoundError(f"The collection {folder.name!r} has no document {document_id!r}.")
    return document


@contextmanager
def locked(folder: CollectionFolder) -> Iterator[None]:
    folder.path.mkdir(parents=True, exist_ok=True)
    with folder.lock.open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def require_room(folder: CollectionFolder, characters: int) -> None:
    """Stop short of a full disk, on which the broker could not work, nor a delete be recorded."""
    free = shutil.disk_usage(folder.path).free
    if free < (needed := RESERVE_BYTES + BYTES_PER_CHARACTER * characters):
        raise UnavailableError(
            f"The disk of {folder.home} is nearly full: {free / 1e6:,.0f} MB are free, and the "
            f"next write needs {needed / 1e6:,.0f} MB. Make room, then try again."
        )


@contextmanager
def locked_store(folder: CollectionFolder, create: bool = False) -> Iterator[DocumentStore]:
    if folder.exists() or not create:
        folder.require()
    try:
        with locked(folder):
            if folder.exists() and not folder.documents.exists():
                raise InputError(
                    f"{folder.path} has an index but no documents. If it is a follower's copy, "
                    "write to the indexer's; if not, restore it from a backup."
                )
            with closing(DocumentStore(folder.documents)) as store:
                if not folder.exists():
                    _create_index(folder)
                if not folder.exists() or folder.require() < FORMAT:
                    store.create()
                    folder.write_manifest()
                yield store
    except (OSError, sqlite3.Error) as error:
        raise UnavailableError(
            f"Cannot write to {folder.path}: {error}. Check that the disk has room."
        ) from None


@contextmanager
def index_writer(folder: CollectionFolder) -> Iterator[tantivy.IndexWriter]:
    """Commits on leaving, unless by an error. The caller holds the lock."""
    try:
        writer = tantivy.Index.open(str(folder.index)).writer(WRITER_HEAP_BYTES, num_threads=1)
        try:
            yield writer
            writer.commit()
        finally:
            # This also frees Tantivy's own lock.
            writer.wait_merging_threads()
    except ValueError as error:
        raise UnavailableError(
            f"Cannot update the index in {folder.index}: {error}. The documents are stored; "
            f"mend the cause, then run `askline reindex --collection {folder.name}`."
        ) from None


def _create_index(folder: CollectionFolder) -> None:
    folder.index.mkdir(exist_ok=True)
    tantivy.Index(SCHEMA, str(folder.index))


def _update_index(folder: CollectionFolder, store: DocumentStore, afresh: bool = False) -> int:
    store.commit()
    if store.is_indexed() and not afresh:
        return 0
    count = 0
    with index_writer(folder) as writer:
        if afresh:
            writer.delete_all_documents()
        indexed = tantivy.Index.open(str(folder.index)).searcher()
        for document_id, document in store.unindexed():
            # Each delete is replayed against every segment, so new documents skip it.
            if not afresh and indexed.doc_freq("document_id", document_id):
                writer.delete_documents_by_term("document_id", document_id)
            for passage in passages_of(document) if document else ():
                writer.add_document(to_entry(passage, wants_annotation=folder.name != GLOSSARY))
                count += 1
    store.clear_unindexed()
    store.commit()
    return count

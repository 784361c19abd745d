"""A collection as its writers see it. A file lock admits one of them at a time, in any process."""

import fcntl
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager

from services.indexer.document_store import DocumentStore
from services.indexer.file_metadata import metadata_of_source
from shared.contracts.errors import InputError, UnavailableError
from shared.search.collection_folder import FORMAT, CollectionFolder
from shared.search.protocol import Index
from shared.search.stores import open_store
from shared.settings import DataSettings

RESERVE_BYTES = 64_000_000
# The stored text, its journal, its index, and room for a merge.
BYTES_PER_CHARACTER = 6


class LockedError(UnavailableError):
    """Another writer has the collection, and this one would not wait."""


class StoredCollection:
    """Its documents are in its folder, and its passages in the search store.

    A write `waits` for the lock, or else raises LockedError.
    """

    def __init__(self, settings: DataSettings, name: str, waits: bool = True) -> None:
        self.name = name
        self._waits = waits
        self.folder = CollectionFolder(settings.home, name)
        self.search = open_store(settings)

    def index(self) -> Index:
        return self.search.index(self.name)

    def documents(self) -> AbstractContextManager[DocumentStore]:
        """For reading, with no lock."""
        self.folder.require()
        return closing(DocumentStore(self.folder.documents))

    @contextmanager
    def writing(self, create: bool = False) -> Iterator[DocumentStore]:
        """Holds the lock. An older format is migrated first, and its index when that changes."""
        folder = self.folder
        if folder.exists() or not create:
            folder.require()
        try:
            with locked(folder, self._waits):
                if folder.exists() and not folder.documents.exists():
                    raise InputError(
                        f"{folder.path} has an index but no documents. If it is a follower's "
                        "copy, write to the indexer's; if not, restore it from a backup."
                    )
                with closing(DocumentStore(folder.documents)) as store:
                    if not folder.exists() or folder.require() < FORMAT:
                        store.create()
                        store.label(metadata_of_source)
                        store.commit()
                        if not folder.exists():
                            self.search.create(self.name)
                        folder.write_manifest()
                    yield store
        except (OSError, sqlite3.Error) as error:
            raise UnavailableError(
                f"Cannot write to {folder.path}: {error}. Check that the disk has room."
            ) from None

    def require_room(self, characters: int) -> None:
        """Stop short of a full disk, on which the broker could not work, nor a delete be stored."""
        free = shutil.disk_usage(self.folder.path).free
        if free < (needed := RESERVE_BYTES + BYTES_PER_CHARACTER * characters):
            raise UnavailableError(
                f"The disk of {self.folder.home} is nearly full: {free / 1e6:,.0f} MB are free, "
                f"and the next write needs {needed / 1e6:,.0f} MB. Make room, then try again."
            )


@contextmanager
def locked(folder: CollectionFolder, waits: bool = True) -> Iterator[None]:
    folder.path.mkdir(parents=True, exist_ok=True)
    with folder.lock.open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | (0 if waits else fcntl.LOCK_NB))
        except BlockingIOError:
            raise LockedError(f"{folder.name!r} is being written to. Try again later.") from None
        yield

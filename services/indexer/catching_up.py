"""Finishing the writes that were cut short, and migrating collections of an older format."""

import time

from services.indexer.collection import FolderCollection
from services.indexer.protocol import LockedError
from services.indexer.writer import catch_up
from shared.contracts.errors import AsklineError
from shared.observability.repeats import log_for_lasting_trouble
from shared.search.stores import open_store
from shared.settings import DataSettings

log = log_for_lasting_trouble(__name__)

EVERY_SECONDS = 30


class CatchingUp:
    """A locked collection is skipped until the next run."""

    def __init__(self, settings: DataSettings) -> None:
        self._settings = settings
        self._due_at = time.monotonic() + EVERY_SECONDS

    def tick(self) -> None:
        if time.monotonic() > self._due_at:
            self.run()

    def run(self) -> None:
        # A database's writes are whole or absent, and its schema is migrated at the first use.
        if self._settings.database_url:
            return
        for name in open_store(self._settings).names():
            try:
                catch_up(FolderCollection(self._settings, name, waits_until=0))
            except LockedError:
                continue
            except Exception as error:
                # Whatever is wrong with one collection, the others are served.
                is_foreseen = isinstance(error, AsklineError)
                log.error("cannot catch up with %r: %s", name, error, exc_info=not is_foreseen)
        self._due_at = time.monotonic() + EVERY_SECONDS

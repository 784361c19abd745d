"""API keys in PostgreSQL: one row, which holds what `keys.json` would."""

import secrets
import threading
import time
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from pydantic import ValidationError

from services.gateway.access.keyring import Key, KeysFile
from shared.contracts.errors import AsklineError, InputError, describe_invalid
from shared.database.connection import Connection
from shared.database.transactions import database_at
from shared.observability.repeats import log_for_lasting_trouble

log = log_for_lasting_trouble(__name__)

POLL_SECONDS = 0.5


class Revision(NamedTuple):
    """One version of the keys. Its `name` is empty only if no key has ever been made."""

    name: str = ""
    keys: tuple[Key, ...] = ()


class DatabaseKeys:
    place = "the database"

    def __init__(self, url: str) -> None:
        self._database = database_at(url)

    def read(self) -> list[Key]:
        return list(self.since(Revision()).keys)

    def since(self, known: Revision) -> Revision:
        return self._database.read(lambda connection: _since(connection, known))

    @contextmanager
    def editing(self) -> Iterator[list[Key]]:
        with self._database.writing("keys") as connection:
            yield (keys := list(_since(connection, Revision()).keys))
            connection.run(
                "INSERT INTO askline.keyring (revision, keys) VALUES (%s, %s) ON CONFLICT (one) "
                "DO UPDATE SET revision = excluded.revision, keys = excluded.keys",
                [secrets.token_hex(8), KeysFile.of(keys).model_dump_json().encode()],
            )


class FollowedKeys:
    """A thread keeps `latest` up to date, so no request waits for the database.

    It raises if the first reading fails: a gateway that knows no keys would let everyone in.
    """

    def __init__(self, url: str) -> None:
        self._store = DatabaseKeys(url)
        self.latest = self._store.since(Revision())
        threading.Thread(target=_follow, args=[weakref.ref(self)], name="keys", daemon=True).start()

    def refresh(self) -> None:
        try:
            self.latest = self._store.since(self.latest)
        except AsklineError as error:
            log.error("keeping the keys as they were: %s", error)
        except Exception:
            log.exception("keeping the keys as they were")


def _follow(reference: weakref.ref[FollowedKeys]) -> None:
    """Refresh the keys until their object is garbage-collected."""
    time.sleep(POLL_SECONDS)
    while keys := reference():
        keys.refresh()
        del keys
        time.sleep(POLL_SECONDS)


def _since(connection: Connection, known: Revision) -> Revision:
    query = "SELECT revision, keys FROM askline.keyring WHERE revision <> %s"
    for name, content in connection.rows(query, [known.name]):
        try:
            return Revision(name, tuple(KeysFile.model_validate_json(content).keys))
        except ValidationError as error:
            reason = describe_invalid(error.errors())
            raise InputError(f"The keys in the database are damaged: {reason}.") from None
    return known

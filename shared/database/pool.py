"""A process's connections to one address.

It has no threads, unlike psycopg's own pool: the indexer must be able to fork after it has used
the database, and a failure to connect must reach the caller with its cause.
"""

import os
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import psycopg
from psycopg.pq import TransactionStatus

from shared.database.connection import Connection, connect

# Most processes do one thing at a time, and so open only one.
MAX_CONNECTIONS = 4
# After this a connection is made anew, so that a replica that was added or has returned gets work.
LIFE_SECONDS = 600


class Pool:
    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = options
        self._open: set[Connection] = set()
        self._inherited: list[Connection] = []
        self._start_afresh()
        os.register_at_fork(after_in_child=self._start_afresh)

    def take(self, seconds: float) -> Connection:
        if not self._room.acquire(timeout=seconds):
            raise psycopg.OperationalError(f"all {MAX_CONNECTIONS} connections stayed in use")
        try:
            with suppress(IndexError):
                return self._idle.pop()
            self._open.add(connection := connect(self._options))
        except BaseException:
            self._room.release()
            raise
        connection.expires_at = time.monotonic() + LIFE_SECONDS
        return connection

    def give_back(self, connection: Connection) -> None:
        """One that is broken, or in the middle of something, is closed."""
        is_idle = connection.pgconn.transaction_status == TransactionStatus.IDLE
        if is_idle and time.monotonic() < connection.expires_at:
            connection.is_new = False
            self._idle.append(connection)
        else:
            self._close(connection)
        self._room.release()

    def close_idle(self) -> None:
        with suppress(IndexError):
            while True:
                self._close(self._idle.pop())

    def _close(self, connection: Connection) -> None:
        self._open.discard(connection)
        connection.close()

    def _start_afresh(self) -> None:
        """A fork closes its sockets directly: psycopg's `close` would end the parent's sessions.

        If it kept them, the server would not notice the parent's death, nor free its locks.
        """
        for connection in self._open:
            with suppress(psycopg.Error, OSError):
                os.close(connection.fileno())
        self._inherited += self._open
        self._open = set()
        self._idle: list[Connection] = []
        self._room = threading.Semaphore(MAX_CONNECTIONS)

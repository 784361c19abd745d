"""Transactions, which are the only way to the database.

Each sets what it needs with SET LOCAL and locks only until its end, so PgBouncer may give the next
to another session. Each also begins by checking the schema's version and the server's role.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from hashlib import blake2b
from typing import TypeVar

import psycopg
from psycopg.pq import TransactionStatus

from shared.database import schema
from shared.database.connection import Connection, options_of
from shared.database.errors import BusyError, OutageError, explained
from shared.database.migrations import migrate, refuse_newer
from shared.database.pool import Pool

T = TypeVar("T")

# How long an outage is waited out: with no deadline, and at most.
USUAL_WAIT_SECONDS, LONGEST_WAIT_SECONDS = 10.0, 25.0
# How long the server may be silent: at a transaction's start, in a read, and in a write.
BEGIN_SECONDS, READ_SECONDS, WRITE_SECONDS = 5.0, 20.0, 60.0
RETRY_SECONDS, LOCK_POLL_SECONDS = 0.2, 0.02

# Every statement is written for an index, and none runs long enough to repay compiling it.
_PLANS = "SET LOCAL enable_seqscan = off; SET LOCAL jit = off"
_READ = f"BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; {_PLANS}"
# The server frees the lock of a writer whose host has vanished, or whose process has stopped.
_WRITE = f"""BEGIN ISOLATION LEVEL READ COMMITTED; {_PLANS};
SET LOCAL tcp_keepalives_idle = 10; SET LOCAL tcp_keepalives_interval = 5;
SET LOCAL tcp_keepalives_count = 3; SET LOCAL idle_in_transaction_session_timeout = '10min'"""
_CHECK = """SELECT version, pg_is_in_recovery()
OR current_setting('default_transaction_read_only')::boolean FROM askline.schema_version"""


class Database:
    """A primary, or replicas. Its errors are UnavailableError, and OutageError if they may pass."""

    def __init__(self, url: str, is_replica: bool = False) -> None:
        self._is_replica = is_replica
        self._setting = "ASKLINE_DATABASE_REPLICA_URL" if is_replica else "ASKLINE_DATABASE_URL"
        options = options_of(url, self._setting, wants_primary=not is_replica)
        self._password = options.get("password", "")
        self._pool = Pool(options)

    def read(self, work: Callable[[Connection], T], deadline: float = math.inf) -> T:
        """In one snapshot. If an outage cuts the work short, it starts again, until `deadline`."""
        give_up_at = _end_of_waiting(deadline)
        while True:
            try:
                with self.reading(min(READ_SECONDS, max(1, deadline - time.time()))) as connection:
                    return work(connection)
            except OutageError:
                if time.time() + RETRY_SECONDS > give_up_at:
                    raise
                time.sleep(RETRY_SECONDS)

    @contextmanager
    def reading(self, patience: float = READ_SECONDS) -> Iterator[Connection]:
        """One snapshot, and one try."""
        begin = f"{_READ}; SET LOCAL statement_timeout = {round(patience * 1000)}"
        with self._transaction(begin, patience, writes=False) as connection:
            yield connection

    @contextmanager
    def writing(self, lock: str | None, waits_until: float = math.inf) -> Iterator[Connection]:
        """Commits on leaving. It waits for the lock, and out an outage, only before it begins.

        A waiting writer holds no transaction, so it cannot use up PgBouncer's connections.
        """
        give_up_at = _end_of_waiting(waits_until)
        with ExitStack() as begun:
            while True:
                try:
                    with ExitStack() as attempt:
                        transaction = self._transaction(_WRITE, WRITE_SECONDS, writes=True)
                        connection = attempt.enter_context(transaction)
                        if lock is None or _try_lock(connection, lock):
                            begun.push(attempt.pop_all())
                            break
                except OutageError:
                    if time.time() + RETRY_SECONDS > give_up_at:
                        raise
                    time.sleep(RETRY_SECONDS)
                    continue
                if time.time() >= waits_until:
                    raise BusyError(f"Another writer has locked the {lock}. Try again.")
                time.sleep(LOCK_POLL_SECONDS)
                give_up_at = _end_of_waiting(waits_until)
            yield connection

    @contextmanager
    def _transaction(self, begin: str, patience: float, writes: bool) -> Iterator[Connection]:
        try:
            connection = self._begun(begin, min(patience, BEGIN_SECONDS), writes)
            try:
                connection.patience = patience
                yield connection
                connection.run("COMMIT")
            except Exception:
                _roll_back(connection)
                raise
            finally:
                self._pool.give_back(connection)
        except psycopg.Error as error:
            raise explained(error, self._setting, self._password) from None

    def _begun(self, begin: str, patience: float, writes: bool) -> Connection:
        """A connection that has been idle may lead to a server that is gone, or was demoted."""
        while True:
            connection, began = self._pool.take(patience), time.monotonic()
            try:
                connection.patience = patience
                self._begin(connection, begin, writes)
                return connection
            except BaseException as error:
                connection.expires_at = 0
                self._pool.give_back(connection)
                self._pool.close_idle()
                has_time = time.monotonic() - began < patience
                is_stale = isinstance(error, psycopg.OperationalError) and not connection.is_new
                if not (is_stale and has_time):
                    raise

    def _begin(self, connection: Connection, begin: str, writes: bool) -> None:
        try:
            cursor = connection.execute(f"{begin}; {_CHECK}")
            version, is_read_only = cursor.set_result(-1).fetchall()[0]
        except (psycopg.errors.UndefinedTable, psycopg.errors.InvalidSchemaName):
            version, is_read_only = 0, False
        refuse_newer(version)
        if is_read_only and not self._is_replica:
            if writes or not connection.is_new:
                raise psycopg.OperationalError("the server is read-only, and not the primary")
            # It will do for this read, but the next looks for the primary again.
            connection.expires_at = 0
        if version < len(schema.STEPS):
            if self._is_replica:
                raise psycopg.OperationalError("the replica does not have the schema yet")
            connection.run("ROLLBACK")
            migrate(connection)
            self._begin(connection, begin, writes)


@cache
def database_at(url: str, is_replica: bool = False) -> Database:
    """All of a process's stores share one pool."""
    return Database(url, is_replica)


def _end_of_waiting(deadline: float) -> float:
    if deadline == math.inf:
        return time.time() + USUAL_WAIT_SECONDS
    return min(deadline, time.time() + LONGEST_WAIT_SECONDS)


def _try_lock(connection: Connection, name: str) -> bool:
    key = int.from_bytes(blake2b(name.encode(), digest_size=8).digest(), signed=True)
    return bool(connection.value("SELECT pg_try_advisory_xact_lock(%s::bigint)", [key]))


def _roll_back(connection: Connection) -> None:
    status = connection.pgconn.transaction_status
    if status in (TransactionStatus.INTRANS, TransactionStatus.INERROR):
        with suppress(psycopg.Error):
            connection.run("ROLLBACK")

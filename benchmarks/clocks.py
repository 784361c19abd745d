"""The processor time that other processes have used, in seconds."""

from collections.abc import Callable, Iterable
from contextlib import suppress

import psutil

from benchmarks.processes import seconds_used
from shared.database.transactions import database_at

Clock = Callable[[], float]

_SESSION = "SELECT pg_backend_pid(), inet_client_port()"


def clock_of(pids: Iterable[int]) -> Clock:
    processes = list(map(psutil.Process, pids))
    return lambda: sum(map(seconds_used, processes))


def database_clock(url: str) -> Clock:
    """All of the server's processes, with those that have ended."""
    ((pid, port),) = database_at(url).read(lambda connection: connection.rows(_SESSION))
    server = None
    with suppress(psutil.Error):
        # A session's title ends in its client's port, which tells it from another with that id.
        if f"({port})" in " ".join((session := psutil.Process(pid)).cmdline()):
            server = session.parent()
    if not server:
        raise SystemExit("To time the database, reach it by TCP on this machine, with no pooler.")

    def seconds() -> float:
        total = sum(server.cpu_times()[:4])
        for process in server.children():
            with suppress(psutil.NoSuchProcess):
                total += seconds_used(process)
        return total

    return seconds

"""What `askline up` tells other commands about the stack it runs."""

import fcntl
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, Literal

from pydantic import BaseModel

from askline.settings import Settings
from shared.contracts.errors import InputError, UnavailableError
from shared.queues.cell_names import DEFAULT_CELL, parse_cells
from shared.whole_files import write_whole

if TYPE_CHECKING:
    from shared.queues.broker import Broker

_LOCK, _STATE = "stack.lock", "stack.json"


class ProcessState(BaseModel):
    service: str
    pid: int


class StackState(BaseModel):
    format: Literal[1] = 1
    url: str
    broker_url: str
    processes: list[ProcessState]

    def publish(self, home: Path) -> None:
        # The broker's URL may hold a password.
        write_whole(home / _STATE, self.model_dump_json(), private=True)


@contextmanager
def only_stack(home: Path) -> Iterator[None]:
    """Hold the data folder's stack lock, which the system frees however this process ends."""
    home.mkdir(parents=True, exist_ok=True)
    with (home / _LOCK).open("a") as lock:
        if not _try_lock(lock, fcntl.LOCK_EX):
            time.sleep(0.2)  # `askline status` holds the lock for an instant.
            if not _try_lock(lock, fcntl.LOCK_EX):
                raise InputError(f"A stack is already running on {home}. See `askline status`.")
        (home / _STATE).unlink(missing_ok=True)
        try:
            yield
        finally:
            (home / _STATE).unlink(missing_ok=True)


def running_stack(home: Path) -> StackState | None:
    try:
        with (home / _LOCK).open() as lock:
            if _try_lock(lock, fcntl.LOCK_SH):
                return None
        return StackState.model_validate_json((home / _STATE).read_bytes())
    except FileNotFoundError:
        return None


def has_stack(settings: Settings) -> bool:
    """One runs on this data folder, or a broker is set."""
    return bool(settings.broker_url or settings.cells or running_stack(settings.home))


def find_broker(settings: Settings) -> "Broker":
    """The configured broker, or else that of the stack running on this data folder."""
    from shared.queues.broker import Broker

    if settings.broker_url:
        return Broker(settings.broker_url, settings)
    if stack := running_stack(settings.home):
        return Broker(stack.broker_url, settings)
    if settings.cells:
        raise InputError("This is for one cell. Name its Redis in ASKLINE_BROKER_URL.")
    raise UnavailableError(
        f"No stack is running on {settings.home}, and no broker is set. "
        "Run `askline up`, or name a Redis in ASKLINE_BROKER_URL."
    )


def find_cells(settings: Settings) -> dict[str, "Broker"]:
    """Each cell's broker, by name. Without `ASKLINE_CELLS` there is one."""
    from shared.queues.broker import Broker

    cells = {
        name: Broker(url, settings, origin=f"ASKLINE_CELLS (cell {name})")
        for name, url in parse_cells(settings.cells).items()
    }
    return cells or {DEFAULT_CELL: find_broker(settings)}


@contextmanager
def announcing_changes(settings: Settings) -> Iterator[None]:
    """For writes made beside the indexer: afterwards, no answer from before them is served."""
    try:
        yield
    finally:
        if has_stack(settings):
            import redis

            from shared.queues.scripts import Scripts
            from shared.queues.versions import withdraw_versions

            # Should this fail, the indexer notices the change by itself within seconds.
            with suppress(UnavailableError):
                for broker in find_cells(settings).values():
                    with suppress(redis.RedisError):
                        withdraw_versions(Scripts(broker.client()))


def _try_lock(file: IO[str], kind: int) -> bool:
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True

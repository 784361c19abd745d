"""A working process's sign of life, which also keeps its hold on the job in hand."""

import logging
import mmap
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import redis

from shared.queues.keys import replicas_key
from shared.queues.scripts import Scripts

log = logging.getLogger(__name__)

BEAT_SECONDS = 1
# An idle replica gets a probe about once a second, so this long without any means it is stuck.
STUCK_SECONDS = 30


class Heartbeat:
    """Made before the fork, and started in each working process."""

    def __init__(self, client: redis.Redis, stage: str, setup: str | None) -> None:
        self._client = client
        self._scripts = Scripts(client)
        self._stage = stage
        self._setup = setup
        self._busy = False
        self._holding: str | None = None
        self._stopped = threading.Event()
        self._thread: threading.Thread | None = None
        # Shared with the children, for the parent's health check.
        self._active_at = memoryview(mmap.mmap(-1, 8)).cast("d")

    @property
    def is_consuming(self) -> bool:
        return 0 < self._active_at[0] > time.monotonic() - STUCK_SECONDS

    @contextmanager
    def working(self, job_id: str | None = None) -> Iterator[None]:
        self._busy, self._holding = True, job_id
        self._active_at[0] = time.monotonic()
        try:
            yield
        finally:
            self._busy, self._holding = False, None

    def announce_setup(self) -> None:
        if self._setup:
            self._scripts("announce_setup", stage=self._stage, setup=self._setup)

    def start(self) -> None:
        self._thread = threading.Thread(target=self._beat, name="heartbeat", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopped.set()
        if self._thread:
            self._thread.join(BEAT_SECONDS)
        with suppress(redis.RedisError):
            self._client.zrem(replicas_key(self._stage), _name())

    def _beat(self) -> None:
        while not self._stopped.is_set():
            if self._busy:
                self._active_at[0] = time.monotonic()
            try:
                self.announce_setup()
                self._scripts(
                    "beat", stage=self._stage, name=_name(), busy=self._busy, holding=self._holding
                )
            except redis.RedisError as error:
                log.debug("cannot reach the broker: %s", error)
            self._stopped.wait(BEAT_SECONDS)


def _name() -> str:
    return f"{socket.gethostname()}/{os.getpid()}"

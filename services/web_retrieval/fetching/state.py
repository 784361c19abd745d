"""What replicas share: a cache, each host's rate limit, and its circuit breaker."""

import time
from abc import ABC, abstractmethod

from cachetools import LRUCache

from shared.rate_limits import Rate

MAX_CACHED = 2000
# A host may get this many requests at once before its rate applies.
BURST = 8
FAILURES_TO_OPEN = 3
OPEN_SECONDS = 30


class WebState(ABC):
    @abstractmethod
    def get(self, key: str) -> str | None: ...

    @abstractmethod
    def put(self, key: str, value: str, seconds: float) -> None:
        """At most `MAX_CACHED` values are kept."""

    @abstractmethod
    def reserve(self, host: str, rate: Rate, max_wait: float) -> float | None:
        """Take the host's next turn and say how long to wait for it; None if that is too long."""

    @abstractmethod
    def count_failure(self, host: str) -> int:
        """How many it has had in a row, with this one. Old ones are forgotten."""

    @abstractmethod
    def succeed(self, host: str) -> None: ...

    def fail(self, host: str, pause: float | None = None) -> None:
        """The circuit opens after several failures, or at once for `pause` seconds."""
        if self.count_failure(host) >= FAILURES_TO_OPEN or pause:
            self.put(f"open {host}", "1", pause or OPEN_SECONDS)

    def is_open(self, host: str) -> bool:
        """After the pause requests go through again, and one more failure reopens the circuit."""
        return self.get(f"open {host}") is not None


class LocalState(WebState):
    """For one process with no broker."""

    def __init__(self) -> None:
        self._values: LRUCache[str, tuple[float, str]] = LRUCache(MAX_CACHED)

    def get(self, key: str) -> str | None:
        expires, value = self._values.get(key, (0.0, ""))
        return value if time.time() < expires else None

    def put(self, key: str, value: str, seconds: float) -> None:
        self._values[key] = (time.time() + seconds, value)

    def reserve(self, host: str, rate: Rate, max_wait: float) -> float | None:
        now = time.time()
        wait, free_at = rate.take(float(self.get(f"turn {host}") or 0), now)
        if wait > max_wait:
            return None
        self.put(f"turn {host}", str(free_at), free_at - now)
        return wait

    def count_failure(self, host: str) -> int:
        failures = int(self.get(f"failures {host}") or 0) + 1
        self.put(f"failures {host}", str(failures), 2 * OPEN_SECONDS)
        return failures

    def succeed(self, host: str) -> None:
        self._values.pop(f"failures {host}", None)

"""What replicas share: a cache, leases, and each host's rate limit and circuit breaker."""

import threading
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
    def hold(self, lease: str, owner: str, seconds: float) -> bool:
        """Have the lease until `seconds` from now, unless another owner has it.

        Only this method may raise `StateError`. The others fall back on the process's own state.
        """

    @abstractmethod
    def release(self, lease: str, owner: str, after: float) -> None:
        """Let the lease lapse `after` seconds from now, unless another owner has it."""

    @abstractmethod
    def count_failure(self, host: str) -> int:
        """How many it has had in a row, with this one. Old ones are forgotten."""

    @abstractmethod
    def succeed(self, host: str) -> None: ...

    @abstractmethod
    def open_circuit(self, host: str, seconds: float) -> None:
        """A longer pause that is under way stands."""

    @abstractmethod
    def is_open(self, host: str) -> bool:
        """After the pause requests go through again, and one more failure reopens the circuit."""

    def fail(self, host: str, pause: float | None = None) -> None:
        """The circuit opens after several failures, or at once for `pause` seconds."""
        if self.count_failure(host) >= FAILURES_TO_OPEN or pause:
            self.open_circuit(host, pause or OPEN_SECONDS)


class LocalState(WebState):
    """For the threads of one process that has no broker, or whose broker takes no writes."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._values: LRUCache[str, tuple[float, str]] = LRUCache(MAX_CACHED)
        # Apart from the values, so that new pages cannot push out a lease or a pause.
        self._leases: dict[str, tuple[float, str]] = {}
        self._open_until: LRUCache[str, float] = LRUCache(MAX_CACHED)

    def get(self, key: str) -> str | None:
        with self._lock:
            expires, value = self._values.get(key, (0.0, ""))
        return value if time.time() < expires else None

    def put(self, key: str, value: str, seconds: float) -> None:
        with self._lock:
            self._values[key] = (time.time() + seconds, value)

    def reserve(self, host: str, rate: Rate, max_wait: float) -> float | None:
        with self._lock:
            now = time.time()
            wait, free_at = rate.take(float(self.get(f"turn {host}") or 0), now)
            if wait > max_wait:
                return None
            self.put(f"turn {host}", str(free_at), free_at - now)
            return wait

    def hold(self, lease: str, owner: str, seconds: float) -> bool:
        with self._lock:
            lapses, holder = self._leases.get(lease, (0.0, owner))
            if holder != owner and time.monotonic() < lapses:
                return False
            self._leases[lease] = (time.monotonic() + seconds, owner)
            return True

    def release(self, lease: str, owner: str, after: float) -> None:
        self.hold(lease, owner, after)

    def count_failure(self, host: str) -> int:
        with self._lock:
            failures = int(self.get(f"failures {host}") or 0) + 1
            self.put(f"failures {host}", str(failures), 2 * OPEN_SECONDS)
            return failures

    def succeed(self, host: str) -> None:
        with self._lock:
            self._values.pop(f"failures {host}", None)

    def open_circuit(self, host: str, seconds: float) -> None:
        with self._lock:
            self._open_until[host] = max(self._open_until.get(host, 0), time.monotonic() + seconds)

    def is_open(self, host: str) -> bool:
        with self._lock:
            return time.monotonic() < self._open_until.get(host, 0)

"""What replicas share: a cache, each host's rate limit, and its circuit breaker."""

import time
from collections import OrderedDict
from typing import Protocol

MAX_CACHED = 2000
# A host may get this many requests at once before its rate applies.
BURST = 8
FAILURES_TO_OPEN = 3
OPEN_SECONDS = 30


class WebState(Protocol):
    def get(self, key: str) -> str | None: ...

    def put(self, key: str, value: str, seconds: float) -> None:
        """Only the newest `MAX_CACHED` values are kept."""

    def reserve(self, host: str, interval: float, burst: int, max_wait: float) -> float | None:
        """Take the host's next turn and say how long to wait for it; None if that is too long."""

    def fail(self, host: str, pause: float | None = None) -> None:
        """Count a failure. The circuit opens after several, or at once for `pause` seconds."""

    def succeed(self, host: str) -> None: ...

    def is_open(self, host: str) -> bool:
        """After the pause requests go through again, and one more failure reopens the circuit."""


class LocalState:
    """For one process with no broker."""

    def __init__(self) -> None:
        self._values: OrderedDict[str, tuple[float, str]] = OrderedDict()

    def get(self, key: str) -> str | None:
        expires, value = self._values.get(key, (0.0, ""))
        return value if time.time() < expires else None

    def put(self, key: str, value: str, seconds: float) -> None:
        self._values[key] = (time.time() + seconds, value)
        self._values.move_to_end(key)
        if len(self._values) > MAX_CACHED:
            self._values.popitem(last=False)

    def reserve(self, host: str, interval: float, burst: int, max_wait: float) -> float | None:
        now = time.time()
        free_at = max(now, float(self.get(f"turn {host}") or 0))
        wait = max(0.0, free_at - now - (burst - 1) * interval)
        if wait > max_wait:
            return None
        self.put(f"turn {host}", str(free_at + interval), free_at + interval - now)
        return wait

    def fail(self, host: str, pause: float | None = None) -> None:
        failures = int(self.get(f"failures {host}") or 0) + 1
        self.put(f"failures {host}", str(failures), 2 * OPEN_SECONDS)
        if pause or failures >= FAILURES_TO_OPEN:
            self.put(f"open {host}", "1", pause or OPEN_SECONDS)

    def succeed(self, host: str) -> None:
        self._values.pop(f"failures {host}", None)

    def is_open(self, host: str) -> bool:
        return self.get(f"open {host}") is not None

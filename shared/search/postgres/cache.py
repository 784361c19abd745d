"""What a process remembers of the database from one question to the next.

Everything is filed under a random id that changes when the content does. So nothing is ever stale,
whichever server it came from, and even if a failover has lost some writes.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")

MAX_BYTES = 128_000_000
# About what Python takes for an entry and its key.
_ENTRY_BYTES = 300


class Cache:
    """What has gone unused for longest makes room."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        """None if it is not there."""
        with self._lock:
            if key not in self._entries:
                return None
            self._entries.move_to_end(key)
            return self._entries[key][0]

    def put(self, key: Hashable, value: object, size: int) -> None:
        with self._lock:
            self._bytes += size + _ENTRY_BYTES - self._entries.pop(key, (None, 0))[1]
            self._entries[key] = value, size + _ENTRY_BYTES
            while self._bytes > MAX_BYTES:
                self._bytes -= self._entries.popitem(last=False)[1][1]

    def fill(self, key: Hashable, make: Callable[[], T], size: Callable[[T], int]) -> T:
        value: T | None = self.get(key)
        if value is None:
            self.put(key, value := make(), size(value))
        return value


CACHE = Cache()

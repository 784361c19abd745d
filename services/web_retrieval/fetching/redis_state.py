"""The shared web state, in the broker's Redis."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import redis

from services.web_retrieval.errors import StateError
from services.web_retrieval.fetching.state import MAX_CACHED, OPEN_SECONDS, LocalState, WebState
from shared.observability.repeats import log_for_lasting_trouble
from shared.rate_limits import MICROSECONDS, Rate

log = log_for_lasting_trouble(__name__)

# After a time-out, so that a step's many calls do not each wait for one.
SILENT_SECONDS = 5

# Leases and pauses are a few bytes and enforce the hosts' limits, so a full Redis takes them too.
_HOLD = """#!lua flags=allow-oom
if (redis.call('GET', KEYS[1]) or ARGV[1]) ~= ARGV[1] then return 0 end
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
return 1"""
_OPEN = """#!lua flags=allow-oom
if redis.call('PTTL', KEYS[1]) < tonumber(ARGV[1]) then
    redis.call('SET', KEYS[1], 1, 'PX', ARGV[1])
end"""

Outcome = TypeVar("Outcome")


class RedisState(WebState):
    """`scripts` runs the broker's Lua by name.

    What Redis will not take, as when it is full or read-only, is kept in this process.
    """

    def __init__(self, client: redis.Redis, prefix: str, scripts: Callable[..., Any]) -> None:
        self._client = client
        self._prefix = f"{prefix}web:"
        self._scripts = scripts
        self._hold, self._open = client.register_script(_HOLD), client.register_script(_OPEN)
        self._own = LocalState()
        self._silent_until = 0.0

    def get(self, key: str) -> str | None:
        with suppress(StateError):
            if (value := self._run(self._client.get, f"{self._prefix}cache:{key}")) is not None:
                return str(value)
        return self._own.get(key)

    def put(self, key: str, value: str, seconds: float) -> None:
        try:
            self._run(
                self._scripts,
                "put_bounded",
                value,
                key=f"{self._prefix}cache:{key}",
                milliseconds=_milliseconds(seconds),
                index=f"{self._prefix}cached",
                limit=MAX_CACHED,
            )
        except StateError:
            self._own.put(key, value, seconds)

    def reserve(self, host: str, rate: Rate, max_wait: float) -> float | None:
        options = rate.for_redis(max_wait)
        try:
            wait: int = self._run(self._scripts, "rate", name=f"web:turn:{host}", **options)
        except StateError:
            return self._own.reserve(host, rate, max_wait)
        return wait / MICROSECONDS if wait <= options["max_wait"] else None

    def hold(self, lease: str, owner: str, seconds: float) -> bool:
        key = f"{self._prefix}lease:{lease}"
        return bool(self._run(self._hold, [key], [owner, _milliseconds(seconds)]))

    def release(self, lease: str, owner: str, after: float) -> None:
        # The lease then lapses at the time that it was taken for.
        with suppress(StateError):
            self.hold(lease, owner, after)

    def count_failure(self, host: str) -> int:
        with self._client.pipeline() as pipe:
            pipe.incr(f"{self._prefix}failures:{host}")
            pipe.expire(f"{self._prefix}failures:{host}", 2 * OPEN_SECONDS)
            try:
                return int(self._run(pipe.execute)[0])
            except StateError:
                return self._own.count_failure(host)

    def succeed(self, host: str) -> None:
        self._own.succeed(host)
        with suppress(StateError):
            self._run(self._client.delete, f"{self._prefix}failures:{host}")

    def open_circuit(self, host: str, seconds: float) -> None:
        self._own.open_circuit(host, seconds)
        with suppress(StateError):
            self._run(self._open, [f"{self._prefix}open:{host}"], [_milliseconds(seconds)])

    def is_open(self, host: str) -> bool:
        with suppress(StateError):
            if self._run(self._client.exists, f"{self._prefix}open:{host}"):
                return True
        return self._own.is_open(host)

    def _run(self, command: Callable[..., Outcome], *args: Any, **options: Any) -> Outcome:
        if time.monotonic() >= self._silent_until:
            try:
                return command(*args, **options)
            except redis.RedisError as error:
                self._on_error(error)
        raise StateError("the broker is not taking writes. Ask again in a moment")

    def _on_error(self, error: redis.RedisError) -> None:
        if isinstance(error, redis.TimeoutError):
            self._silent_until = time.monotonic() + SILENT_SECONDS
        log.warning("the web's cache and rate limits are not being shared: %s", error)


def _milliseconds(seconds: float) -> int:
    return max(1, math.ceil(seconds * 1000))

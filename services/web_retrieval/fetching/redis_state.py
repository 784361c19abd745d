"""The shared web state, in the broker's Redis."""

import math
import time

import redis

from services.web_retrieval.fetching.state import FAILURES_TO_OPEN, MAX_CACHED, OPEN_SECONDS

# Redis runs with `noeviction`, so the cache bounds itself.
_PUT = """
redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2])
redis.call('ZADD', KEYS[2], ARGV[3], KEYS[1])
if redis.call('ZCARD', KEYS[2]) > tonumber(ARGV[4]) then
    redis.call('DEL', redis.call('ZPOPMIN', KEYS[2])[1])
end
"""
# By the server's clock, which is the same for every replica. All times are in microseconds.
_RESERVE = """
local clock, interval = redis.call('TIME'), tonumber(ARGV[1])
local now = clock[1] * 1000000 + clock[2]
local free_at = math.max(now, tonumber(redis.call('GET', KEYS[1]) or 0))
local wait = math.max(0, free_at - now - (ARGV[2] - 1) * interval)
if wait > tonumber(ARGV[3]) then return -1 end
local taken = free_at + interval
redis.call('SET', KEYS[1], string.format('%d', taken), 'PX', math.ceil((taken - now) / 1000))
return wait
"""
_MICRO = 1_000_000


class RedisState:
    def __init__(self, client: redis.Redis, prefix: str) -> None:
        self._client = client
        self._prefix = f"{prefix}web:"
        self._put = client.register_script(_PUT)
        self._reserve = client.register_script(_RESERVE)

    def get(self, key: str) -> str | None:
        value = self._client.get(f"{self._prefix}cache:{key}")
        return None if value is None else str(value)

    def put(self, key: str, value: str, seconds: float) -> None:
        keys = [f"{self._prefix}cache:{key}", f"{self._prefix}cached"]
        self._put(keys, [value, math.ceil(seconds * 1000), time.time(), MAX_CACHED])

    def reserve(self, host: str, interval: float, burst: int, max_wait: float) -> float | None:
        times = [math.ceil(interval * _MICRO), burst, int(max_wait * _MICRO)]
        wait = int(self._reserve([f"{self._prefix}turn:{host}"], times))
        return None if wait < 0 else wait / _MICRO

    def fail(self, host: str, pause: float | None = None) -> None:
        with self._client.pipeline() as pipe:
            pipe.incr(f"{self._prefix}failures:{host}")
            pipe.expire(f"{self._prefix}failures:{host}", 2 * OPEN_SECONDS)
            failures, _ = pipe.execute()
        if pause or failures >= FAILURES_TO_OPEN:
            self._client.set(
                f"{self._prefix}open:{host}", 1, px=math.ceil(1000 * (pause or OPEN_SECONDS))
            )

    def succeed(self, host: str) -> None:
        self._client.delete(f"{self._prefix}failures:{host}")

    def is_open(self, host: str) -> bool:
        return bool(self._client.exists(f"{self._prefix}open:{host}"))

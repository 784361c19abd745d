"""The shared web state, in the broker's Redis."""

import math
from collections.abc import Callable
from typing import Any

import redis

from services.web_retrieval.fetching.state import MAX_CACHED, OPEN_SECONDS, WebState
from shared.rate_limits import MICROSECONDS, Rate


class RedisState(WebState):
    """`scripts` runs the broker's Lua by name."""

    def __init__(self, client: redis.Redis, prefix: str, scripts: Callable[..., Any]) -> None:
        self._client = client
        self._prefix = f"{prefix}web:"
        self._scripts = scripts

    def get(self, key: str) -> str | None:
        value = self._client.get(f"{self._prefix}cache:{key}")
        return None if value is None else str(value)

    def put(self, key: str, value: str, seconds: float) -> None:
        self._scripts(
            "put_bounded",
            value,
            key=f"{self._prefix}cache:{key}",
            milliseconds=math.ceil(seconds * 1000),
            index=f"{self._prefix}cached",
            limit=MAX_CACHED,
        )

    def reserve(self, host: str, rate: Rate, max_wait: float) -> float | None:
        options = rate.for_redis(max_wait)
        wait: int = self._scripts("rate", name=f"web:turn:{host}", **options)
        return wait / MICROSECONDS if wait <= options["max_wait"] else None

    def count_failure(self, host: str) -> int:
        with self._client.pipeline() as pipe:
            pipe.incr(f"{self._prefix}failures:{host}")
            pipe.expire(f"{self._prefix}failures:{host}", 2 * OPEN_SECONDS)
            return int(pipe.execute()[0])

    def succeed(self, host: str) -> None:
        self._client.delete(f"{self._prefix}failures:{host}")

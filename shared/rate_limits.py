"""The rate limiter, for API keys and for hosts on the web.

It keeps one time for each name: when that name's turns so far will have been paid off. Processes
share it in Redis, through `queues/lua/rate.lua`. One test holds that and `Rate.take` together.
"""

import math
from typing import NamedTuple

MICROSECONDS = 1_000_000


class Rate(NamedTuple):
    """`burst` turns at once, and then one every `interval` seconds."""

    interval: float
    burst: int

    def take(self, free_at: float, now: float) -> tuple[float, float]:
        """The seconds to wait for the next turn, and `free_at` once that turn is taken."""
        free_at = max(now, free_at)
        return max(0.0, free_at - now - (self.burst - 1) * self.interval), free_at + self.interval

    def for_redis(self, max_wait: float) -> dict[str, int]:
        """The options of the `rate` script, which gives the wait in microseconds."""
        return {
            "interval": math.ceil(self.interval * MICROSECONDS),
            "burst": self.burst,
            "max_wait": int(max_wait * MICROSECONDS),
        }

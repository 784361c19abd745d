"""Counters and histograms as the fields of one Redis hash, whole across processes and hosts."""

from bisect import bisect_left
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import accumulate

BUCKET_SECONDS = (
    *(0.001, 0.0025, 0.005, 0.0075, 0.01, 0.015, 0.025, 0.035, 0.05, 0.075),
    *(0.1, 0.15, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0),
)
BOUNDS = (*map(str, BUCKET_SECONDS), "+Inf")


@dataclass
class Tally:
    """The fields to add one to, and those to add seconds to."""

    counts: list[str] = field(default_factory=list)
    sums: dict[str, float] = field(default_factory=dict)

    def observe(self, histogram: str, milliseconds: float) -> None:
        seconds = round(milliseconds / 1000, 6)
        self.counts.append(f"{histogram} {BOUNDS[bisect_left(BUCKET_SECONDS, seconds)]}")
        self.sums[f"{histogram} sum"] = seconds


@dataclass(frozen=True)
class Histogram:
    """`below` has the cumulative count for each of `BOUNDS`."""

    below: list[float]
    seconds: float

    @classmethod
    def read(cls, counters: Mapping[str, float], name: str) -> "Histogram":
        counts = (counters.get(f"{name} {bound}", 0) for bound in BOUNDS)
        return cls(list(accumulate(counts)), counters.get(f"{name} sum", 0))

    @property
    def count(self) -> float:
        return self.below[-1]

    def quantile_ms(self, share: float) -> float | None:
        """Interpolated within its bucket, as Prometheus does."""
        if not self.count:
            return None
        rank = share * self.count
        at = bisect_left(self.below, rank)
        if at == len(BUCKET_SECONDS):
            return 1000 * BUCKET_SECONDS[-1]
        low, before = (BUCKET_SECONDS[at - 1], self.below[at - 1]) if at else (0, 0)
        within = (rank - before) / (self.below[at] - before)
        return round(1000 * (low + (BUCKET_SECONDS[at] - low) * within), 1)

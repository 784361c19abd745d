"""Metrics, summed in Redis so that they are whole across processes, restarts and hosts."""

from bisect import bisect_left
from dataclasses import dataclass
from itertools import accumulate

import redis
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)

from shared.answers import Timing
from shared.queues.backlog import unannotated
from shared.queues.broker import PREFIX, consuming_key, queue_key
from shared.routing import QUEUES

OUTCOMES_KEY = f"{PREFIX}metrics:outcomes"
TIMES_KEY = f"{PREFIX}metrics:times"
BUCKET_SECONDS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30)
_BOUNDS = (*(str(float(bound)) for bound in BUCKET_SECONDS), "+Inf")
_PHASES = {"wait": "Time spent in a stage's queue.", "run": "Time spent in a stage's code."}


def record_timing(client: redis.Redis, queue: str, timing: Timing) -> None:
    with client.pipeline(transaction=False) as pipe:
        for phase, milliseconds in timing:
            bound = _BOUNDS[bisect_left(BUCKET_SECONDS, milliseconds / 1000)]
            pipe.hincrby(TIMES_KEY, f"{phase} {queue} {bound}")
            pipe.hincrbyfloat(TIMES_KEY, f"{phase} {queue} sum", milliseconds / 1000)
        pipe.execute()


@dataclass(frozen=True)
class QueueState:
    depth: int
    consuming: bool


def queue_states(client: redis.Redis) -> dict[str, QueueState]:
    with client.pipeline(transaction=False) as pipe:
        for queue in QUEUES:
            pipe.llen(queue_key(queue))
            pipe.exists(consuming_key(queue))
        replies = iter(pipe.execute())
    return {queue: QueueState(next(replies), bool(next(replies))) for queue in QUEUES}


class StackCollector:
    """A Prometheus collector for the whole stack."""

    def __init__(self, client: redis.Redis) -> None:
        self._client = client

    def collect(self) -> list[Metric]:
        with self._client.pipeline(transaction=False) as pipe:
            pipe.hgetall(TIMES_KEY)
            pipe.hgetall(OUTCOMES_KEY)
            times, outcomes = pipe.execute()
        depth = GaugeMetricFamily("askline_queue_depth", "Messages waiting.", labels=["stage"])
        consuming = GaugeMetricFamily(
            "askline_stage_consuming", "1 while a worker takes messages.", labels=["stage"]
        )
        for queue, state in queue_states(self._client).items():
            depth.add_metric([queue], state.depth)
            consuming.add_metric([queue], state.consuming)
        questions = CounterMetricFamily("askline_questions", "Final outcomes.", labels=["status"])
        for status in ("answered", "no_answer", "failed"):
            questions.add_metric([status], int(outcomes.get(status, 0)))
        waiting = sum(unannotated(self._client).values())
        backlog = GaugeMetricFamily("askline_annotation_backlog", "Passages to annotate.", waiting)
        histograms = [_histogram(phase, times) for phase in _PHASES]
        return [*histograms, depth, consuming, questions, backlog]


def _histogram(phase: str, times: dict[str, str]) -> Metric:
    name = f"askline_stage_{phase}_seconds"
    histogram = HistogramMetricFamily(name, _PHASES[phase], labels=["stage"])
    for queue in QUEUES:
        counts = accumulate(int(times.get(f"{phase} {queue} {bound}", 0)) for bound in _BOUNDS)
        total = float(times.get(f"{phase} {queue} sum", 0))
        histogram.add_metric([queue], list(zip(_BOUNDS, counts, strict=True)), total)
    return histogram

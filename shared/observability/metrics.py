"""The whole stack's metrics, as Prometheus wants them. Every label has a fixed set of values."""

from collections.abc import Iterator
from contextlib import suppress

import redis
from prometheus_client.core import (
    CounterMetricFamily,
    GaugeMetricFamily,
    HistogramMetricFamily,
    Metric,
)

from shared.observability.counters import BOUNDS, Histogram
from shared.plans.routing import QUEUES
from shared.queues.backlog import unannotated
from shared.queues.queue_stats import Survey, survey

# A name, what it counts, and its label with every value.
_COUNTERS: tuple[tuple[str, str, str, tuple[str, ...]], ...] = (
    ("questions", "Final outcomes.", "status", ("answered", "no_answer", "failed")),
    ("timeouts", "Questions that failed at their deadline.", "", ()),
    ("retries", "Jobs re-driven after they stopped moving.", "stage", QUEUES),
    ("cache_requests", "Looks into the answer cache.", "result", ("hit", "miss", "shared")),
    ("refusals", "Requests turned away.", "reason", ("overload", "rate_limit")),
    ("fallbacks", "Questions moved to fast mode by overload.", "", ()),
    ("provider_errors", "Failed web searches.", "provider", ("mediawiki", "searxng", "brave")),
)
_BY_STAGE = {
    "queue_depth": ("backlog", "Messages waiting, batches aside."),
    "queue_oldest_seconds": ("oldest_seconds", "How long the oldest message has waited."),
    "stage_consuming": ("consuming", "1 while a worker takes messages."),
    "stage_replicas": ("replicas", "Working processes."),
}
_PHASES = {"wait": "Time spent in a stage's queue.", "run": "Time spent in a stage's code."}


class StackCollector:
    def __init__(self, client: redis.Redis) -> None:
        self._client = client

    def collect(self) -> list[Metric]:
        state = survey(self._client)
        gauges = [
            ("jobs_in_flight", "Questions accepted and not finished.", state.in_flight),
            ("batch_backlog", "Batch questions not finished.", state.batch_backlog),
            ("failed_jobs", "Jobs kept for `askline jobs`.", state.failed_jobs),
            (
                "annotation_backlog",
                "Passages to annotate.",
                sum(unannotated(self._client).values()),
            ),
        ]
        # A managed Redis may withhold INFO.
        with suppress(redis.ResponseError):
            used = self._client.info("memory")["used_memory"]
            gauges.append(("broker_memory_bytes", "Memory that Redis uses.", used))
        return [
            *_histograms(state),
            *_counters(state),
            *_stage_gauges(state),
            *(GaugeMetricFamily(f"askline_{name}", about, value) for name, about, value in gauges),
        ]


def _histograms(state: Survey) -> Iterator[Metric]:
    def add(family: HistogramMetricFamily, name: str, *labels: str) -> None:
        found = Histogram.read(state.counters, " ".join((name, *labels)))
        family.add_metric(labels, list(zip(BOUNDS, found.below, strict=True)), found.seconds)

    for phase, about in _PHASES.items():
        family = HistogramMetricFamily(f"askline_stage_{phase}_seconds", about, labels=["stage"])
        for stage in QUEUES:
            add(family, phase, stage)
        yield family
    family = HistogramMetricFamily("askline_question_seconds", "A question's time in the stages.")
    add(family, "question")
    yield family


def _counters(state: Survey) -> Iterator[Metric]:
    for name, about, label, values in _COUNTERS:
        family = CounterMetricFamily(f"askline_{name}", about, labels=[label] if label else [])
        for labels in [[value] for value in values] or [[]]:
            family.add_metric(labels, state.counters.get(" ".join((name, *labels)), 0))
        yield family


def _stage_gauges(state: Survey) -> Iterator[Metric]:
    for name, (field, about) in _BY_STAGE.items():
        family = GaugeMetricFamily(f"askline_{name}", about, labels=["stage"])
        for stage, activity in state.stages.items():
            family.add_metric([stage], float(getattr(activity, field)))
        yield family

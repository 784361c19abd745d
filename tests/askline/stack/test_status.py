"""Which stage, if any, is called the bottleneck."""

import pytest

from askline.evaluation.load_report import describe_load_test
from askline.stack.status import status_json, status_text
from shared.observability.activity import StageActivity, Survey, find_bottleneck
from shared.plans.stages import ANALYSIS, ASSEMBLY, INDEXER, QUEUES

IDLE = {"replicas": 1, "consuming": True, "backlog": 0, "oldest_seconds": 0, "utilisation": 0}
IDLE |= {"per_second": 0} | dict.fromkeys(("p50_ms", "p95_ms", "wait_p50_ms", "wait_p95_ms"))
SATURATED = {"utilisation": 0.95}
QUEUED = {"backlog": 9, "oldest_seconds": 4, "utilisation": 0.3}
DOWN = {"consuming": False, "replicas": 0}


def surveyed(changes):
    stages = {name: StageActivity(**IDLE | changes.get(name, {})) for name in QUEUES}
    counts = dict.fromkeys(("questions_per_second", "in_flight", "batch_backlog", "failed_jobs"), 0)
    return Survey(
        window_seconds=60,
        stages=stages,
        bottleneck=find_bottleneck(stages),
        seconds_per_question=None,
        **counts,
    )


@pytest.mark.parametrize(
    ("changes", "named", "said"),
    [
        ({}, None, "none, as no stage had work."),
        ({ASSEMBLY: {"utilisation": 0.02}}, None, f"none. The busiest stage, {ASSEMBLY}, is 2%"),
        ({ASSEMBLY: {"utilisation": 0.6, "backlog": 2, "oldest_seconds": 0.1}}, None, "none. The"),
        ({ANALYSIS: DOWN, INDEXER: SATURATED}, None, "none"),
        ({ANALYSIS: {"utilisation": 0.8}, ASSEMBLY: SATURATED}, ASSEMBLY, f"{ASSEMBLY}. Try"),
        ({ANALYSIS: QUEUED, ASSEMBLY: SATURATED}, ANALYSIS, f"{ANALYSIS}. Try"),
        (
            {ANALYSIS: QUEUED, ASSEMBLY: DOWN | {"backlog": 1}},
            ASSEMBLY,
            f"{ASSEMBLY}, which has no",
        ),
    ],
)
def test_a_bottleneck_is_named_only_if_a_stage_holds_questions_up(changes, named, said):
    facts = None, surveyed(changes), {}, {}
    assert status_json(*facts)["bottleneck"] == named
    assert f"Bottleneck: {said}" in status_text(*facts)


def test_one_of_a_thing_is_singular():
    seen = surveyed({}).model_copy(update={"batch_backlog": 1, "failed_jobs": 1})
    assert status_text(None, seen, {"notes": 1}, {"notes": 1200}).splitlines()[-4:] == [
        "Batches: 1 question to go.",
        "Making vectors for notes: 1 passage to go.",
        "Annotating notes: 1,200 passages to go.",
        "1 failed job is kept. See `askline jobs`.",
    ]


def test_bench_tells_the_offered_rate_from_capacity():
    figures = dict.fromkeys(("answered", "refused", "failed", "p50_ms", "p95_ms", "p99_ms"), 1)
    report = figures | {"capacity": 9, "rate": 2, "stages": {}, "bottleneck": None}
    assert describe_load_test(report | {"bottleneck_at_capacity": ASSEMBLY}).endswith(
        f"Bottleneck: none at this rate.\nAt capacity, the bottleneck was {ASSEMBLY}."
    )

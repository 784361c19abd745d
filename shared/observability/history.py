"""Each stage's throughput, p95 and backlog over time, in steps of equal length."""

from collections.abc import Mapping, Sequence

from pydantic import BaseModel, Field

from shared.observability.counters import Histogram
from shared.plans.stages import QUEUES

# One job in a step that has only just begun would look like a burst.
MIN_MEASURED_SECONDS = 5

# The run times' histograms, "backlog STAGE", and the "seconds" for which they were measured.
Step = Mapping[str, float]


class StageHistory(BaseModel):
    """A value for each step, oldest first. All three are null where no gateway was measuring."""

    per_second: list[float | None] = Field(description="Jobs finished.")
    p95_ms: list[float | None] = Field(description="Of their run times. Null if none ran.")
    backlog: list[int | None] = Field(description="The most messages seen waiting.")


class History(BaseModel):
    """`start` is when the first step began, in Unix time. The last step is still under way."""

    start: int
    step_seconds: int
    stages: dict[str, StageHistory]


def history_of(steps: Sequence[Step], start: int, step_seconds: int) -> History:
    measured = [step if step.get("seconds", 0) >= MIN_MEASURED_SECONDS else None for step in steps]
    stages = {stage: _stage_history(measured, stage) for stage in QUEUES}
    return History(start=start, step_seconds=step_seconds, stages=stages)


def _stage_history(steps: Sequence[Step | None], stage: str) -> StageHistory:
    found = StageHistory(per_second=[], p95_ms=[], backlog=[])
    for step in steps:
        run = Histogram.read(step or {}, f"run {stage}")
        found.per_second.append(round(run.count / step["seconds"], 2) if step else None)
        found.p95_ms.append(run.quantile_ms(0.95))
        found.backlog.append(int(step.get(f"backlog {stage}", 0)) if step else None)
    return found

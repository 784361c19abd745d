"""What the stack is doing: each stage's backlog, speed and load."""

from pydantic import BaseModel, Field


class StageActivity(BaseModel):
    """Times are over the window, and null if nothing ran. `replicas` counts working processes."""

    replicas: int
    consuming: bool
    backlog: int
    oldest_seconds: float
    per_second: float
    p50_ms: float | None
    p95_ms: float | None
    wait_p50_ms: float | None
    wait_p95_ms: float | None
    utilisation: float

    @property
    def has_standing_queue(self) -> bool:
        return self.oldest_seconds > 1


class Survey(BaseModel):
    """`seconds_per_question` is what a question costs the busiest stage, for each replica."""

    window_seconds: float
    stages: dict[str, StageActivity]
    bottleneck: str | None
    questions_per_second: float
    seconds_per_question: float | None
    in_flight: int
    batch_backlog: int
    failed_jobs: int
    counters: dict[str, float] = Field(default_factory=dict, exclude=True)

    @property
    def idle_stages(self) -> list[str]:
        return [name for name, stage in self.stages.items() if not stage.consuming]

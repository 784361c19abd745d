"""How many replicas each stage should have: as asked, or by its queue's wait."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from shared.contracts.errors import InputError
from shared.observability.activity import StageActivity
from shared.plans.stages import ENTRIES, STAGES
from shared.whole_files import write_whole

MAX_REPLICAS = 64
SLOW_WAIT_MS = 250
BUSY = 0.7
# A new replica needs time to load and to show in the figures.
SETTLE_SECONDS = 15
IDLE_SECONDS = 60

_REQUEST = "scale.json"


class _Request(BaseModel):
    format: Literal[1] = 1
    replicas: dict[str, int]


def parse_scale(choices: list[str]) -> dict[str, int]:
    replicas = {}
    for choice in choices:
        stage, _, count = choice.partition("=")
        if stage not in STAGES:
            raise InputError(f"{choice}: choose a stage from {', '.join(STAGES)}.")
        if not (count.isdecimal() and len(count) < 10 and 1 <= int(count) <= MAX_REPLICAS):
            raise InputError(f"{choice}: write {stage}=N, with N from 1 to {MAX_REPLICAS}.")
        replicas[stage] = int(count)
    return replicas


def request_scale(home: Path, replicas: Mapping[str, int]) -> None:
    """Leave word for the supervisor."""
    write_whole(home / _REQUEST, _Request(replicas=dict(replicas)).model_dump_json())


def is_requested(home: Path) -> bool:
    return (home / _REQUEST).exists()


def take_request(home: Path) -> dict[str, int]:
    if not is_requested(home):
        return {}
    taken = (home / _REQUEST).replace(home / f"{_REQUEST}.taken")
    request = _Request.model_validate_json(taken.read_bytes())
    taken.unlink()
    return request.replicas


class Autoscaler:
    """Adds a replica where questions wait for busy workers, and later takes a spare one away."""

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._grown_at: dict[str, float] = {}
        self._needed_at: dict[str, float] = {}

    def wanted(self, stage: str, running: int, least: int, seen: StageActivity, now: float) -> int:
        most = min(MAX_REPLICAS, self._cores * ENTRIES[stage].replicas_per_core)
        waited_ms = max(seen.wait_p50_ms or 0, 1000 * seen.oldest_seconds)
        if seen.backlog or seen.utilisation * running > BUSY * (running - 1):
            self._needed_at[stage] = now
        settled = now - self._grown_at.get(stage, -SETTLE_SECONDS) >= SETTLE_SECONDS
        if waited_ms > SLOW_WAIT_MS and seen.utilisation > BUSY and settled and running < most:
            self._grown_at[stage] = now
            return running + 1
        if running > least and now - self._needed_at.setdefault(stage, now) > IDLE_SECONDS:
            self._needed_at[stage] = now
            return running - 1
        return running

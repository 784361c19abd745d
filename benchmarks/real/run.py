"""What the suites share in one run: the data, the sample of questions and the command line."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeVar

from benchmarks.data import Bench
from benchmarks.real.command_line import CommandLine
from benchmarks.real.outcomes import Outcome

T = TypeVar("T")


@dataclass(frozen=True)
class Run:
    """`every` has the step of each set that does not take the common one, `bench.every`."""

    bench: Bench
    askline: CommandLine
    manuals: Path | None = None
    every: Mapping[str, int] = field(default_factory=dict)

    def sample(self, name: str, rows: Sequence[T]) -> Sequence[T]:
        """Every Nth row from the first, so the same step always gives the same questions."""
        return rows[:: self.every.get(name, self.bench.every)]

    def save(self, name: str, outcomes: Iterable[Outcome]) -> None:
        """Write `verdicts/NAME.jsonl` in the home folder, in place of the last run's."""
        path = self.askline.home / "verdicts" / f"{name}.jsonl"
        path.parent.mkdir(parents=True, exist_ok=True)
        lines = (json.dumps(outcome.as_json(), ensure_ascii=False) + "\n" for outcome in outcomes)
        path.write_text("".join(lines), encoding="utf-8")

"""Askline's command line in a subprocess, so that any version can be measured."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from shared.contracts.result import Result
from shared.plans.kinds import answers_are_parts

PROJECT = Path(__file__).resolve().parents[2]
# Time limits this long keep a busy machine from changing the answers.
HOUR_MS = 3_600_000


@dataclass(frozen=True)
class CommandLine:
    """Runs the code in `checkout`, or this project's if there is none."""

    home: Path
    checkout: Path | None = None

    def ingest(self, collection: str, paths: Iterable[Path], *flags: str) -> None:
        """Askline skips the files that it has read, so later runs reuse the collection."""
        self._run("ingest", collection, *(str(path.resolve()) for path in paths), *flags)

    def ask(
        self, collection: str, questions: Sequence[str], best_guess: bool = False
    ) -> list[Result]:
        flags = ["--json", "--timeout-ms", str(HOUR_MS)]
        if best_guess:
            flags += ["--min-confidence", "0"]
        with TemporaryDirectory() as folder:
            file = Path(folder, "questions.jsonl")
            file.write_text("".join(json.dumps({"question": q}) + "\n" for q in questions))
            # Status 1 means that some questions failed, which their results show.
            output = self._run("ask", collection, "--file", str(file), *flags, allowed=(0, 1))
        results = [read_result(line) for line in output.splitlines()]
        if len(results) != len(questions):
            raise SystemExit(
                f"askline ask gave {len(results)} results for {len(questions)} questions about "
                f"{collection}. Its error is above."
            )
        return results

    def environment(self) -> dict[str, str]:
        variables = os.environ | {
            "PYTHONPATH": f"{self._code}:{self._code}/clients/python",
            "ASKLINE_ANNOTATION_BUDGET_MS": str(HOUR_MS),
        }
        if self.checkout:
            # Version 0.1.0 leaves ONNX Runtime's telemetry on.
            variables["ORT_DISABLE_TELEMETRY"] = "1"
        return variables

    @property
    def _code(self) -> Path:
        return (self.checkout or PROJECT).resolve()

    def _run(
        self, command: str, collection: str, *arguments: str, allowed: Sequence[int] = (0,)
    ) -> bytes:
        place = ["--collection", collection, "--home", str(self.home.resolve())]
        ended = subprocess.run(
            [sys.executable, "-m", "askline", command, *place, *arguments],
            # `python -m` looks in the working folder before PYTHONPATH.
            cwd=self._code,
            env=self.environment(),
            stdout=subprocess.PIPE,
        )
        if ended.returncode not in allowed:
            raise SystemExit(
                f"askline {command} ended with status {ended.returncode} on {collection}. "
                "Its error is above."
            )
        return ended.stdout


def read_result(line: str | bytes) -> Result:
    """Version 0.1.0 gives no `form`. Its definitions are sentences, so they count as passages."""
    result = Result.model_validate_json(line)
    if not answers_are_parts(result.kind):
        return result
    answers = [a if "form" in a.model_fields_set else a.but(form="passage") for a in result.answers]
    return result.but(answers=answers)

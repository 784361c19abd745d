"""Files from other projects' tests: whether each is taken with no flag, and questions on them."""

from collections.abc import Iterator
from pathlib import Path

from pydantic import BaseModel

from benchmarks.real.cases import CaseQuestion, judge_case
from benchmarks.real.outcomes import Outcome, percent, summarize
from benchmarks.real.run import Run
from benchmarks.rows import Row


class _Sample(BaseModel):
    file: str
    questions: list[CaseQuestion]


def sample_files(run: Run) -> Iterator[Row]:
    """Each file is a collection of its own. They are judged as the small cases are."""
    folder = run.bench.data / "files"
    index = (folder / "index.jsonl").read_bytes().splitlines()
    outcomes: list[Outcome] = []
    taken = []
    for number, sample in enumerate(map(_Sample.model_validate_json, index)):
        name, rows = sample.file, sample.questions
        taken.append(_is_taken(run, f"file-{number}", folder / name, is_asked=bool(rows)))
        if rows and taken[-1]:
            results = run.askline.ask(f"file-{number}", [row.question for row in rows])
            outcomes += map(judge_case, rows, results)
        elif rows:
            raise SystemExit(f"{name} was not taken, so its questions cannot be asked.")
    run.save("sample-files", outcomes)
    yield "together", {"files": len(taken), **percent("taken", taken), **summarize(outcomes)}


def _is_taken(run: Run, collection: str, path: Path, is_asked: bool) -> bool:
    flags = () if is_asked else ("--vectors", "later")
    try:
        run.askline.ingest(collection, [path], "--prune", *flags)
    except SystemExit:
        return False
    return True

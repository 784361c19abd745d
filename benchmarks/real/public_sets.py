"""Suites on public question sets, each asked of a collection of its passages."""

from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks.data import COLLECTIONS
from benchmarks.real.outcomes import Outcome, summarize
from benchmarks.real.run import Run
from benchmarks.real.scoring import LabelledQuestion, judge_items, judge_source, judge_words
from benchmarks.rows import Row
from shared.contracts.result import Result

Judge = Callable[[LabelledQuestion, Result], Outcome]

# Each set's passages, under real/. A set's collection has the set's name.
PASSAGES = {
    "nq-qed": ("nq-qed/train", "nq-qed/dev", "tydiqa/train", "tydiqa/dev"),
    "feedbackqa": ("feedbackqa/dev",),
    "emanual": ("emanual/dev",),
    "multispanqa": ("multispanqa/dev",),
    "wikitablequestions": ("wikitablequestions/dev",),
    "tatqa": ("tatqa/dev",),
}


def real_queries(run: Run) -> Iterator[Row]:
    yield _measure(run, "nq-qed", _prepare(run, "nq-qed"), judge_words, best_guess=True)


def right_source(run: Run) -> Iterator[Row]:
    for name in ("feedbackqa", "emanual"):
        yield _measure(run, name, _prepare(run, name), judge_source)


def lists(run: Run) -> Iterator[Row]:
    yield _measure(run, "multispanqa", _prepare(run, "multispanqa"), judge_items)


def tables(run: Run) -> Iterator[Row]:
    for name in ("wikitablequestions", "tatqa"):
        rows = [row for row in _prepare(run, name) if is_table_lookup(row)]
        yield _measure(run, name, rows, judge_words)


def factoid(run: Run) -> Iterator[Row]:
    if run.askline.checkout:
        # The other version must write the index that it is to read.
        files = (run.bench.data / name for name in COLLECTIONS["squad"])
        run.askline.ingest("squad", files, "--annotate", "now")
    else:
        run.bench.collection("squad")
    rows = _read(run.bench.data / "squad/dev-questions.jsonl")
    yield _measure(run, "squad", rows, judge_words, best_guess=True)


def is_table_lookup(row: LabelledQuestion) -> bool:
    """WikiTableQuestions marks its look-ups, and TAT-QA says where an answer is from."""
    return row.lookup or (row.answer_from == "table" and not row.comparison)


def _prepare(run: Run, name: str) -> list[LabelledQuestion]:
    """Ingest the set's passages, and return its dev questions."""
    folder = run.bench.data / "real"
    run.askline.ingest(name, (folder / f"{split}-passages.jsonl" for split in PASSAGES[name]))
    return _read(folder / name / "dev-questions.jsonl")


def _read(path: Path) -> list[LabelledQuestion]:
    return [LabelledQuestion.model_validate_json(line) for line in path.read_bytes().splitlines()]


def _measure(
    run: Run, name: str, rows: list[LabelledQuestion], judge: Judge, best_guess: bool = False
) -> Row:
    sample = run.sample(name, rows)
    results = run.askline.ask(name, [row.question for row in sample], best_guess)
    outcomes = list(map(judge, sample, results))
    run.save(name, outcomes)
    return name, summarize(outcomes)

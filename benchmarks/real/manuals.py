"""Questions about PostgreSQL's manual and the Debian Reference, judged by their keys."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from askline.evaluation.keys import (
    KeyedQuestion,
    QuestionForm,
    judge,
    read_keyed_questions,
    related_is_right,
)
from benchmarks.real.outcomes import (
    Outcome,
    confidence_figures,
    failures,
    percent,
    verdict_shares,
)
from benchmarks.real.run import Run
from benchmarks.rows import Row
from shared.contracts.result import Result

PAGES = {
    "postgresql": "usr/share/doc/postgresql-doc-15/html/*.html",
    "debian-reference": "usr/share/debian-reference/*.en.html",
}


def manuals(run: Run) -> Iterator[Row]:
    pages = {name: pages_under(run.manuals, pattern) for name, pattern in PAGES.items()}
    together: list[Outcome] = []
    for name, files in pages.items():
        rows = run.sample(name, read_keyed_questions(run.bench.data / f"manuals/{name}.jsonl"))
        run.askline.ingest(name, files)
        results = run.askline.ask(name, [row.question for row in rows])
        outcomes = list(map(judge_manual, rows, results))
        run.save(name, outcomes)
        together += outcomes
        yield name, manual_figures(outcomes)
    yield "together", manual_figures(together)
    for form in get_args(QuestionForm):
        alike = [o for o in together if _row(o).form == form]
        if alike and form != "none":
            yield f"form {form}", {"questions": len(alike), **verdict_shares(alike)}


def judge_manual(row: KeyedQuestion, result: Result) -> Outcome:
    verdict = judge(row, result)
    found = verdict == "right" or any(related_is_right(row, p) for p in result.related)
    return Outcome(row, result, verdict, {"right_or_related": found})


def manual_figures(outcomes: Sequence[Outcome]) -> dict[str, float]:
    """Right, wrong and silent are shares of the covered questions.

    A confident answer to an uncovered question counts against `confident_right`.
    """
    covered = [o for o in outcomes if _row(o).covered]
    uncovered = [o for o in outcomes if not _row(o).covered]
    return {
        "covered": len(covered),
        **verdict_shares(covered),
        **percent("right_or_related", (o.scores["right_or_related"] for o in covered)),
        "uncovered": len(uncovered),
        **percent("uncovered_declined", (o.verdict == "declined" for o in uncovered)),
        **confidence_figures(outcomes),
        **failures(outcomes),
    }


def _row(outcome: Outcome) -> KeyedQuestion:
    assert isinstance(outcome.row, KeyedQuestion)
    return outcome.row


def pages_under(folder: Path | None, pattern: str) -> list[Path]:
    if folder and (pages := sorted(folder.glob(pattern))):
        return pages
    raise SystemExit(
        f"There is no {pattern} under --manuals. Unpack Debian's postgresql-doc-15 and "
        "debian-reference-en into one folder with dpkg -x, and name that folder."
    )

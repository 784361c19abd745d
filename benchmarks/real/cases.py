"""Small invented cases: each folder of tests/cases shows one kind of fault."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from pydantic import BaseModel

from benchmarks.real.command_line import PROJECT
from benchmarks.real.outcomes import Outcome, percent, summarize, verdict_for
from benchmarks.real.run import Run
from benchmarks.rows import Row
from shared.contracts.result import Answer, Result

CASES = PROJECT / "tests/cases"
MAX_PASSAGE_CHARACTERS = 200
# The space tells a bullet from a minus sign.
_BULLET = re.compile(r"^\s*[-*+•]\s+", re.MULTILINE)


class CaseQuestion(BaseModel):
    """With no `answers`, only `no_answer` is right."""

    question: str
    answers: list[str]


def cases(run: Run, root: Path = CASES) -> Iterator[Row]:
    together: list[Outcome] = []
    for file in sorted(root.glob("*/questions.jsonl")):
        name = file.parent.name
        rows = [CaseQuestion.model_validate_json(line) for line in file.read_bytes().splitlines()]
        run.askline.ingest(f"case-{name}", [file.parent / "docs"], "--prune")
        results = run.askline.ask(f"case-{name}", [row.question for row in rows])
        outcomes = list(map(judge_case, rows, results))
        run.save(f"cases/{name}", outcomes)
        together += outcomes
        right = percent("right", (outcome.verdict == "right" for outcome in outcomes))
        yield name, {"questions": len(outcomes), **right}
    yield "together", summarize(together)


def judge_case(row: CaseQuestion, result: Result) -> Outcome:
    if not row.answers and result.status == "no_answer":
        return Outcome(row, result, "right")
    right = bool(result.answers) and _is_right(result.answers[0], row.answers)
    return Outcome(row, result, verdict_for(result, right))


def _is_right(answer: Answer, accepted: Sequence[str]) -> bool:
    given = _normalized(answer.text)
    wanted = [_normalized(text) for text in accepted]
    if given.replace(" ", "") in (text.replace(" ", "") for text in wanted):
        return True
    if answer.form == "span" or len(answer.text) > MAX_PASSAGE_CHARACTERS:
        return False
    # Signs and units count here, and "12" is in neither "120" nor "12.5".
    patterns = (rf"(?<!\w)(?<!\d[.,]){re.escape(text)}(?!\w|[.,]\d)" for text in wanted)
    return any(re.search(pattern, given) for pattern in patterns)


def _normalized(text: str) -> str:
    return " ".join(_BULLET.sub("", text).casefold().split()).removesuffix(".")

from dataclasses import dataclass, make_dataclass

import pytest

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Sources
from shared.contracts.job import Job
from shared.contracts.request import Question
from shared.contracts.result import Answer
from shared.plans.signatures import as_stage


@dataclass
class Echoed:
    answers: list[Answer]
    warnings: list[str]


def test_a_stage_gets_what_it_names_and_its_warnings_are_added():
    def echo(request: Question, versions: str | None, *, mark: str = "!") -> Echoed:
        return Echoed([Answer(text=request.question + mark, confidence=1, evidence=[])], [versions])

    job = Job.accept(Question(question="Why"), 1000).with_findings(versions="v").warn("Earlier.")
    found = as_stage(echo)(job).findings
    assert (found.answers[0].text, found.warnings, found.versions) == (
        "Why!",
        ["Earlier.", "v"],
        "v",
    )


def misspelt(sorces: Sources) -> Echoed: ...
def mistyped(sources: list[Passage]) -> Echoed: ...
def overreaching(sources: Sources) -> make_dataclass("Out", [("request", Question)]): ...


@pytest.mark.parametrize(
    ("function", "message"),
    [(misspelt, "no 'sorces'"), (mistyped, "'sources' is"), (overreaching, "no 'request'")],
)
def test_a_signature_that_does_not_fit_a_job_is_refused_at_once(function, message):
    with pytest.raises(TypeError, match=message):
        as_stage(function)

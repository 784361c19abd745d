"""A question with its result and verdict, and the figures that every suite gives."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean

from pydantic import BaseModel

from askline.evaluation.keys import Verdict
from shared.contracts.result import Result

CONFIDENT = 0.8


@dataclass(frozen=True)
class Outcome:
    """`scores` are the suite's own, each from 0 to 1."""

    row: BaseModel
    result: Result
    verdict: Verdict
    scores: Mapping[str, float] = field(default_factory=dict)

    @property
    def confident(self) -> bool:
        return bool(self.result.answers) and self.result.answers[0].confidence >= CONFIDENT

    def as_json(self) -> dict[str, object]:
        return {
            "verdict": self.verdict,
            **self.scores,
            **self.row.model_dump(mode="json", exclude_unset=True),
            "result": self.result.model_dump(mode="json"),
        }


def verdict_for(result: Result, right: bool) -> Verdict:
    """For a question that has an answer."""
    if not result.answers:
        return "silent"
    return "right" if right else "wrong"


def percent(name: str, values: Iterable[float]) -> dict[str, float]:
    """Their mean as a percentage. A figure with no values is left out."""
    found = list(values)
    return {name: round(100 * fmean(found), 2)} if found else {}


def verdict_shares(outcomes: Sequence[Outcome]) -> dict[str, float]:
    figures: dict[str, float] = {}
    for verdict in ("right", "wrong", "silent"):
        figures |= percent(verdict, (o.verdict == verdict for o in outcomes))
    return figures


def confidence_figures(outcomes: Sequence[Outcome]) -> dict[str, float]:
    """The number of confident answers, and the share of them that are right."""
    right = [o.verdict == "right" for o in outcomes if o.confident]
    return {"confident": len(right), **percent("confident_right", right)}


def failures(outcomes: Sequence[Outcome]) -> dict[str, float]:
    return {"failed": sum(o.result.status == "failed" for o in outcomes)}


def summarize(outcomes: Sequence[Outcome]) -> dict[str, float]:
    """The mean of each score, then the verdicts, as percentages of all the questions."""
    figures: dict[str, float] = {"questions": len(outcomes)}
    for name in dict.fromkeys(name for outcome in outcomes for name in outcome.scores):
        figures |= percent(name, (outcome.scores[name] for outcome in outcomes))
    return figures | verdict_shares(outcomes) | confidence_figures(outcomes) | failures(outcomes)

"""Judging the first answer against a public set's labels."""

import re
from collections.abc import Sequence

from pydantic import BaseModel

from askline.evaluation.answers import RIGHT_F1, best_f1, exact_match
from askline.evaluation.keys import holds_key
from benchmarks.real.outcomes import Outcome, verdict_for
from shared.contracts.result import Answer, Result
from shared.language.answer_overlap import answer_tokens, token_f1

# A comma with no space after it is inside a number.
_BETWEEN_ITEMS = re.compile(r"[,;]?\s+(?:and|or|&)\s|[,;]\s|\n")


class LabelledQuestion(BaseModel):
    """Any one of `answers` will do, unless there are `items`, which are all needed."""

    id: str
    question: str
    answers: list[str]
    passage_id: str
    items: list[str] = []
    lookup: bool = False
    comparison: bool = False
    answer_from: str | None = None

    @property
    def accepted(self) -> list[str]:
        return [" ".join(self.items)] if self.items else self.answers

    def is_held_by(self, text: str) -> bool:
        if self.items:
            return all(holds_key(text, item) for item in self.items)
        return any(holds_key(text, answer) for answer in self.answers)


def judge_words(row: LabelledQuestion, result: Result) -> Outcome:
    """SQuAD's F1 and exact match."""
    if not result.answers:
        return Outcome(row, result, "silent", {"f1": 0, "exact_match": 0})
    first = result.answers[0]
    f1 = best_f1(first.text, row.accepted)
    scores = {"f1": f1, "exact_match": exact_match(first.text, row.accepted)}
    return Outcome(row, result, verdict_for(result, _is_right(row, first, f1)), scores)


def judge_items(row: LabelledQuestion, result: Result) -> Outcome:
    if not result.answers:
        return Outcome(row, result, "silent", {"item_f1": 0, "all_items": 0})
    first = result.answers[0]
    f1 = item_f1(given_items(first), row.items)
    scores = {"item_f1": f1, "all_items": row.is_held_by(first.text)}
    return Outcome(row, result, verdict_for(result, _is_right(row, first, f1)), scores)


def judge_source(row: LabelledQuestion, result: Result) -> Outcome:
    cited = [evidence.document_id for answer in result.answers[:1] for evidence in answer.evidence]
    return Outcome(row, result, verdict_for(result, row.passage_id in cited))


def given_items(answer: Answer) -> list[str]:
    """A list's own items. Other answers are cut up, so that "Ann and Bo" gives two."""
    return [item.text for item in answer.items] or _BETWEEN_ITEMS.split(answer.text)


def item_f1(given: Sequence[str], wanted: Sequence[str]) -> float:
    """An item counts if it is an exact match by SQuAD's rules."""
    return token_f1(_normalized(given), _normalized(wanted))


def _normalized(items: Sequence[str]) -> list[str]:
    return sorted({" ".join(answer_tokens(item)) for item in items} - {""})


def _is_right(row: LabelledQuestion, answer: Answer, f1: float) -> bool:
    return f1 >= RIGHT_F1 or (answer.form != "span" and row.is_held_by(answer.text))

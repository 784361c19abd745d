"""Judging answers by keys: short phrases that a right quote from a manual holds."""

import re
from collections.abc import Collection
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, model_validator

from shared.contracts.result import Answer, Evidence, Related, Result
from shared.plans.kinds import answers_are_parts

# About what a reader takes in at a glance, so that quoting a whole page earns nothing.
JUDGED_CHARACTERS = 600
# An answer up to this long is read with its sentence.
SHORT_ANSWER_CHARACTERS = 120
MAX_WORD_DISTANCE = 5
# Backslashes and underscores belong to their words. Otherwise plain prose about the "timing" of a
# "start date" would hold the command \timing and the setting start_date.
_WORD = re.compile(r"\\?\w+")

QuestionForm = Literal["span", "passage", "list", "definition", "yes_no", "none"]
Verdict = Literal["right", "wrong", "silent", "declined"]


class KeyedQuestion(BaseModel):
    """`answers` are the keys, and `documents` the ids of the documents that may be cited."""

    question: str
    form: QuestionForm
    answers: list[str]
    documents: list[str]

    @property
    def covered(self) -> bool:
        """Whether the manual answers it."""
        return self.form != "none"

    @model_validator(mode="after")
    def _check_labels(self) -> Self:
        if self.covered and not (self.answers and self.documents):
            raise ValueError("give answers and documents, or the form none")
        return self

    def accepts(self, text: str, cited: Collection[str]) -> bool:
        """Whether a document is right, and the text begins with a key (for a list, with all)."""
        if not self.covered or set(cited).isdisjoint(self.documents):
            return False
        held = (holds_key(text[:JUDGED_CHARACTERS], key) for key in self.answers)
        return all(held) if self.form == "list" else any(held)


def read_keyed_questions(path: Path) -> list[KeyedQuestion]:
    with path.open(encoding="utf-8") as lines:
        return [KeyedQuestion.model_validate_json(line) for line in lines if line.strip()]


def holds_key(text: str, key: str) -> bool:
    """Whether the key's words occur in order, in any case, each within five of the one before."""
    wanted = _WORD.findall(key.casefold())
    if not wanted:
        return False
    words = _WORD.findall(text.casefold())
    # Every place is kept, as the nearest match of one word can be too far from the next word.
    places = {place for place, word in enumerate(words) if word == wanted[0]}
    for word in wanted[1:]:
        places = {
            place
            for before in places
            for place in range(before + 1, min(before + MAX_WORD_DISTANCE + 1, len(words)))
            if words[place] == word
        }
    return bool(places)


def nearest_heading(evidence: Evidence) -> str:
    return evidence.section[-1] if evidence.section else evidence.title


def judged_text(quote: str, evidence: Evidence) -> str:
    """The nearest heading, the quote, and the sentence of a short quote."""
    parts = [nearest_heading(evidence), quote]
    if len(quote) <= SHORT_ANSWER_CHARACTERS:
        parts.append(evidence.sentence)
    return "\n".join(parts)[:JUDGED_CHARACTERS]


def answer_is_right(row: KeyedQuestion, answer: Answer) -> bool:
    cited = [evidence.document_id for evidence in answer.evidence]
    return bool(cited) and row.accepts(judged_text(answer.text, answer.evidence[0]), cited)


def related_is_right(row: KeyedQuestion, passage: Related) -> bool:
    return row.accepts(judged_text(passage.text, passage), [passage.document_id])


def definition_is_right(row: KeyedQuestion, snippets: list[Answer]) -> bool:
    """The snippets are read in order. Those that start past the limit cite nothing."""
    text = ""
    cited: list[str] = []
    for snippet in snippets:
        if len(text) < JUDGED_CHARACTERS:
            text += f"{snippet.text}\n"
            cited += [evidence.document_id for evidence in snippet.evidence]
    return row.accepts(text, cited)


def judge(row: KeyedQuestion, result: Result) -> Verdict:
    """`declined` is the right response to an uncovered question. A failure is `silent`."""
    if not result.answers:
        return "declined" if not row.covered and result.status == "no_answer" else "silent"
    if answers_are_parts(result.kind):
        return "right" if definition_is_right(row, result.answers) else "wrong"
    return "right" if answer_is_right(row, result.answers[0]) else "wrong"

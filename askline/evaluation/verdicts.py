"""Whether an answer of any form is right, by a user's labels or by feedback."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from askline.evaluation.answers import RIGHT_F1, best_f1, exact_match, matches_pattern
from askline.evaluation.keys import JUDGED_CHARACTERS, holds_key, judged_text
from askline.questions import QuestionRow
from services.indexer.feedback.labels import as_row
from services.indexer.feedback.protocol import wording_id
from shared.contracts.feedback import Feedback
from shared.contracts.result import Answer

Verdict = Literal["right", "wrong", "unjudged", "declined"]


@dataclass(frozen=True)
class Labels:
    """What is known of a question's answer. `rejected` are the answers that got a thumbs-down."""

    row: QuestionRow
    rejected: list[str] = field(default_factory=list)

    @property
    def has_no_answer(self) -> bool:
        return self.row.answers == [] and not self.row.answer_patterns

    def judge(self, answer: Answer | None) -> Verdict:
        if answer is None:
            return "declined"
        if exact_match(answer.text, self.rejected):
            return "wrong"
        if self.row.answers is None and not self.row.answer_patterns:
            return "unjudged"
        return "right" if _is_right(self.row, answer) else "wrong"


def _is_right(row: QuestionRow, answer: Answer) -> bool:
    accepted, source = row.answers or [], answer.evidence[0]
    if best_f1(answer.text, accepted) >= RIGHT_F1:
        return True
    if answer.form == "span":
        # "5432" is right by the label "5432 by default", if it is quoted from those words.
        return matches_pattern(answer.text, row.answer_patterns) or any(
            holds_key(answer.text, key)
            or (holds_key(key, answer.text) and holds_key(source.sentence, key))
            for key in accepted
        )
    # A long quote from the wrong place may hold a short answer by chance.
    if row.document_ids and source.document_id not in row.document_ids:
        return False
    return matches_pattern(answer.text[:JUDGED_CHARACTERS], row.answer_patterns) or any(
        holds_key(judged_text(answer.text, source), key) for key in accepted
    )


def labels_from(feedback: Iterable[Feedback]) -> list[Labels]:
    """One for each question, however often it was asked. Where two disagree, the later stands."""
    known: dict[object, Labels] = {}
    for each in sorted(feedback, key=lambda each: each.time):
        new = as_row(each)
        same = (wording_id(new.question), new.topic, repr(sorted(new.filter.items())))
        row = QuestionRow(question=new.question, topic=new.topic, filter=new.filter)
        old = known.get(same, Labels(row))
        answers, documents, rejected = old.row.answers, old.row.document_ids, old.rejected
        if not new.helpful and new.given:
            rejected = [*rejected, new.given.text]
            if answers:
                answers = [text for text in answers if text != new.given.text] or None
        elif not new.helpful:
            answers = answers or None
        if new.answers:
            rejected = [text for text in rejected if not exact_match(text, new.answers)]
            # An answer from an unnamed document leaves any document possible.
            is_placed = new.document_ids and (documents or not answers)
            documents = [*documents, *new.document_ids] if is_placed else []
            answers = [*(answers or []), *new.answers]
        elif new.answers == []:
            answers, documents = [], []
        labelled = row.model_copy(update={"answers": answers, "document_ids": documents})
        known[same] = Labels(labelled, rejected)
    return [each for each in known.values() if each.row.answers is not None or each.rejected]

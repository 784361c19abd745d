"""What a piece of feedback says about the right answer."""

from typing import Any

from shared.contracts.feedback import Feedback, FeedbackRow
from shared.contracts.metadata import values_of
from shared.search.conditions import conditions_of, meets


def as_row(feedback: Feedback) -> FeedbackRow:
    """A bare thumbs-down gives no `answers`: an empty list would claim that there is none."""
    said, given = feedback.said, feedback.given
    answers, document_id = None, None
    if said.answer:
        answers, document_id = [said.answer], said.document_id
    elif said.helpful and given:
        answers = [given.text]
        document_id = given.document_id if given.step == "collection" else None
    elif said.helpful:
        answers = []
    return FeedbackRow(
        id=feedback.job,
        question=feedback.question,
        topic=feedback.topic,
        filter=_both_filters(feedback),
        answers=answers,
        document_ids=[document_id] if document_id else [],
        helpful=said.helpful,
        time=feedback.time.replace(microsecond=0),
        mode=feedback.mode,
        given=given,
    )


def _both_filters(feedback: Feedback) -> dict[str, Any]:
    """The question is asked again without its key, so the row needs the key's filter too.

    A filter has one test for a name. Where two cannot be written as one, the key's is kept.
    """
    own, bound = feedback.filter, feedback.key_filter
    joined = own | bound
    for name in own.keys() & bound.keys():
        for listed, other in ((own[name], bound[name]), (bound[name], own[name])):
            test = conditions_of({name: other})
            values = [] if isinstance(listed, dict) else values_of(listed)
            if inside := [value for value in values if meets(test, str(value), {name: value})]:
                joined[name] = inside
    return joined

import asyncio

import pytest

from services.gateway.dispatch import suggesting
from services.gateway.dispatch.dispatcher import is_trying_out
from services.gateway.dispatch.suggesting import is_answered_right, suggest
from shared.contracts.errors import OverloadedError
from shared.contracts.result import Answer, Evidence, Result
from shared.contracts.suggestions import Draft


def draft(name, kind="task", **fields):
    fields = {"document_id": name, "places": [(400, 440)]} | fields
    return Draft(question=name, kind=kind, **fields)


def result(document_id, start=400, end=440, confidence=0.9, form="passage"):
    source = Evidence(
        document_id=document_id, title="", url=None, start=start, end=end, sentence=""
    )
    answer = Answer(text="", confidence=confidence, evidence=[source], form=form)
    return Result(id="", question="", status="answered", answers=[answer])


def run(*samples, answer=result):
    """The suggestions, and the questions that were asked to find them."""
    left, asked = list(samples), []

    async def draw():
        return left.pop(0) if left else []

    async def ask(question):
        asked.append(question)
        return answer(question)

    return asyncio.run(suggest(draw, ask)), asked


@pytest.mark.parametrize(
    ("is_exact", "given", "is_right"),
    [
        (False, result("a", 380, 900), True),
        (False, result("b"), False),
        (False, result("a", 440, 900), False),
        (False, result("a", 0, 900), False),
        (False, result("a", confidence=0.5), False),
        (False, result("a", form="span"), False),
        (False, Result(id="", question="", status="no_answer"), False),
        (True, result("a", 404, 440, form="span"), True),
        (True, result("a", 430, 440, form="span"), False),
        (True, result("a", 380, 900), False),
    ],
)
def test_only_a_confident_quote_of_the_drafts_own_place_is_right(is_exact, given, is_right):
    assert is_answered_right(draft("a", is_exact=is_exact), given) == is_right


def test_a_wrong_answer_is_replaced_and_no_more_is_asked_than_needed():
    drafts = [draft("a"), draft("b", "faq"), draft("c", "fact"), draft("d"), draft("e", "faq")]
    kept, asked = run(drafts, answer=lambda question: result(question.replace("b", "other")))
    assert (kept, asked) == (["a", "c", "e"], ["a", "b", "c", "e"])


def test_a_draft_is_asked_as_a_try_so_that_it_is_not_kept_as_unanswered():
    marks = []
    run([draft("a")], answer=lambda question: marks.append(is_trying_out.get()) or result(question))
    assert (marks, is_trying_out.get()) == ([True], False)


def test_more_samples_are_drawn_for_other_kinds():
    kept, _ = run([draft("a"), draft("b"), draft("c")], [draft("a"), draft("d", "faq")])
    assert kept == ["a", "d", "b"]


def test_two_questions_with_one_answer_are_not_both_offered():
    drafts = [draft("a"), draft("b", "faq", document_id="a")]
    assert run(drafts, answer=lambda _: result("a"))[0] == ["a"]


def test_a_question_from_beside_another_is_tried_last():
    beside = draft("a2", "value", document_id="a", places=[(500, 510)])
    assert run([draft("a"), beside, draft("b", "faq"), draft("c")])[0] == ["a", "b", "c"]


def test_the_number_of_tries_and_their_time_are_bounded(monkeypatch):
    drafts = [draft(str(number)) for number in range(30)]
    kept, asked = run(drafts, answer=lambda _: result("other"))
    assert (kept, len(asked)) == ([], suggesting.MAX_TRIED)
    monkeypatch.setattr(suggesting, "SECONDS", -1)
    assert len(run(drafts, answer=lambda _: result("other"))[1]) == suggesting.SUGGESTED


def test_overload_gives_no_suggestions_and_no_error():
    def refuse(_):
        raise OverloadedError("Too many.", 1)

    assert run([draft("a")], answer=refuse)[0] == []

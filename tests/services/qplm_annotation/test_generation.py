from types import SimpleNamespace

import pytest

from services.qplm_annotation.on_demand import OnDemand
from services.qplm_annotation.texts import annotate_text
from shared.contracts.excerpts import Passage


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Today, John decided to buy Intel stocks on the NASDAQ exchange.",
            {
                "When did John decide to buy Intel stocks on the NASDAQ exchange?": "Today",
                "Who decided to buy Intel stocks on the NASDAQ exchange today?": "John",
                "What did John decide to buy on the NASDAQ exchange today?": "Intel stocks",
                "Which stocks did John decide to buy on the NASDAQ exchange today?": "Intel",
                "On which exchange did John decide to buy Intel stocks today?": "NASDAQ",
            },
        ),
        (
            "It rained. The lighthouse was designed by Tobias Wren in 1880.",
            {
                "What was designed by Tobias Wren in 1880?": "The lighthouse",
                "By whom was the lighthouse designed in 1880?": "Tobias Wren",
                "When was the lighthouse designed by Tobias Wren?": "1880",
            },
        ),
        (
            "However, Edith sold the mill in 1870, hoping to retire.",
            {"When did Edith sell the mill?": "1870"},
        ),
        ("He ate ten oranges.", {"How many oranges did he eat?": "ten"}),
        ("John is eight years old.", {"How old is John?": "eight"}),
        ("Edith did not sell the mill.", {"Who did not sell the mill?": "Edith"}),
    ],
)
def test_questions_are_grammatical_and_their_answers_are_quotes(annotator, text, expected):
    questions = annotate_text(annotator, text).questions
    assert {q.question: q.answer for q in questions}.items() >= expected.items()
    assert all(text[slice(*q.answer_span)] == q.answer for q in questions)


@pytest.mark.parametrize("text", ["Who defeated Bo?", "12 | 13 | 14", "Chapter one", " "])
def test_what_states_nothing_gives_no_question(annotator, text):
    assert annotate_text(annotator, text).questions == []


def test_a_passage_is_annotated_once_and_only_when_needed(annotator):
    parsed = []

    def annotate(passages):
        parsed.extend(passage.text for passage in passages)
        return annotator.passages(passages)

    passages = [
        Passage(document_id="", title="", start=0, text=t, sentences=[(0, 2)]) for t in ("Hi", "Ho")
    ]
    on_demand = OnDemand(lambda: SimpleNamespace(passages=annotate))
    on_demand.fill(passages, needed=1, seconds=60)
    filled = on_demand.fill(passages, needed=2, seconds=0)
    assert (parsed, [bool(passage.annotation) for passage in filled]) == (["Hi"], [True, False])

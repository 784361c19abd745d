import pytest

from askline.evaluation.keys import KeyedQuestion
from benchmarks.real.cases import CaseQuestion, judge_case
from benchmarks.real.manuals import judge_manual, manual_figures
from benchmarks.real.outcomes import summarize
from benchmarks.real.public_sets import is_table_lookup
from benchmarks.real.scoring import LabelledQuestion, judge_items, judge_source, judge_words
from tests.results import answer, related, result

LONG = "The old kiln by the river was built by Ann Reed long ago."


def labelled(*answers, **fields):
    return LabelledQuestion(id="1", question="?", answers=answers, passage_id="kiln.html", **fields)


def test_holding_the_answer_makes_a_passage_right_but_not_a_span():
    assert judge_words(labelled("Ann Reed"), result(answer(LONG, "passage"))).verdict == "right"
    assert judge_words(labelled("Ann Reed"), result(answer(LONG))).verdict == "wrong"


def test_one_item_of_several_is_not_a_full_answer():
    row = labelled("Ann", "Bo", "Cy", items=["Ann", "Bo", "Cy"])
    assert judge_words(row, result(answer("Ann"))).scores == {"f1": 0.5, "exact_match": False}


@pytest.mark.parametrize(
    ("given", "f1", "all_items"),
    [
        (answer("Ann, Bo, and 1,200 others"), 1, True),
        (answer("Ann"), 0.5, False),
        (answer("Ann Bo 1,200 others", "list", items=["ann"]), 0.5, True),
    ],
)
def test_items_come_from_a_list_or_from_cutting_a_span(given, f1, all_items):
    outcome = judge_items(labelled(items=["Ann", "Bo", "1,200 others"]), result(given))
    assert outcome.scores == {"item_f1": f1, "all_items": all_items}


def test_the_right_source_is_a_share_of_all_questions():
    results = [
        result(answer("x", confidence=0.8)),
        result(answer("x", document="wheel.html"), answer("x")),
        result(answer("x", confidence=0.79)),
        result(status="failed"),
    ]
    assert summarize([judge_source(labelled(), r) for r in results]) == {
        "questions": 4,
        "right": 50,
        "wrong": 25,
        "silent": 25,
        "confident": 2,
        "confident_right": 50,
        "failed": 1,
    }


def test_comparisons_and_answers_from_text_are_not_look_ups():
    assert is_table_lookup(labelled(lookup=True))
    assert is_table_lookup(labelled(answer_from="table"))
    assert not is_table_lookup(labelled(answer_from="table", comparison=True))
    assert not is_table_lookup(labelled(answer_from="text"))


def test_uncovered_questions_count_apart_except_for_confidence():
    covered = KeyedQuestion(question="?", form="span", answers=["900"], documents=["kiln.html"])
    uncovered = KeyedQuestion(question="?", form="none", answers=[], documents=[])
    outcomes = [
        judge_manual(covered, result(answer("900"))),
        judge_manual(covered, result(related=[related("Fire to 900.")])),
        judge_manual(uncovered, result(answer("900"))),
        judge_manual(uncovered, result()),
    ]
    figures = manual_figures(outcomes)
    assert (figures["right"], figures["wrong"], figures["right_or_related"]) == (50, 0, 100)
    assert (figures["uncovered_declined"], figures["confident_right"]) == (50, 50)


@pytest.mark.parametrize(
    ("accepted", "given", "verdict"),
    [
        (["31 kg"], answer("31KG."), "right"),
        (["Clay\n- Glaze"], answer("* Clay\n* Glaze", "list"), "right"),
        (["-4 °C"], answer("4 °C"), "wrong"),
        (["-4 °C"], answer("It sets at 4 °C.", "passage"), "wrong"),
        (["12"], answer("It holds 12.", "passage"), "right"),
        (["12"], answer("It holds 12."), "wrong"),
        (["12"], answer("It holds 120, 3.12 or 12.5.", "passage"), "wrong"),
        (["12"], answer("It holds 12. " * 20, "passage"), "wrong"),
        (["12"], None, "silent"),
        ([], answer("12"), "wrong"),
        ([], None, "right"),
    ],
)
def test_a_case_needs_the_answer_or_a_short_passage_with_it(accepted, given, verdict):
    row = CaseQuestion(question="?", answers=accepted)
    assert judge_case(row, result(given) if given else result()).verdict == verdict

import pytest
from pydantic import ValidationError

from askline.evaluation.keys import KeyedQuestion, holds_key, judge, related_is_right
from tests.results import answer, related, result

UNCOVERED = KeyedQuestion(question="?", form="none", answers=[], documents=[])


def keyed(*keys, form="span"):
    return KeyedQuestion(question="?", form=form, answers=keys, documents=["kiln.html"])


@pytest.mark.parametrize(
    ("text", "key", "held"),
    [
        ("Fire it at CONE (six).", "cone six", True),
        ("six cone", "cone six", False),
        ("cone a b c d six", "cone six", True),
        ("cone a b c d e six", "cone six", False),
        ("cone six a b six c d e glaze", "cone six glaze", True),
        ("cones", "cone", False),
        ("cone", "cone cone", False),
        ("Type \\vent to open it.", "\\vent", True),
        ("Open the vent.", "\\vent", False),
        ("Set the top heat.", "top_heat", False),
        ("a - b", "-", False),
    ],
)
def test_a_key_is_held_when_its_words_are_close_and_in_order(text, key, held):
    assert holds_key(text, key) is held


def test_only_the_first_answer_from_a_listed_document_is_right():
    assert judge(keyed("900"), result(answer("900"))) == "right"
    assert judge(keyed("900"), result(answer("900", document="wheel.html"))) == "wrong"
    assert judge(keyed("900"), result(answer("700"), answer("900"))) == "wrong"


def test_the_nearest_heading_is_read_or_else_the_title():
    nested = result(answer("900", section=["Firing", "Bisque"]))
    assert judge(keyed("bisque 900"), nested) == "right"
    assert judge(keyed("firing", "kilns"), nested) == "wrong"
    assert judge(keyed("kilns 900"), result(answer("900"))) == "right"


@pytest.mark.parametrize(("length", "verdict"), [(120, "right"), (121, "wrong")])
def test_only_a_short_answer_is_read_with_its_sentence(length, verdict):
    assert judge(keyed("bisque"), result(answer("x" * length, sentence="Bisque."))) == verdict


def test_a_key_past_600_characters_does_not_count():
    assert judge(keyed("bisque"), result(answer("x " * 290 + "bisque"))) == "right"
    assert judge(keyed("bisque"), result(answer("x " * 300 + "bisque"))) == "wrong"


def test_a_list_needs_every_key():
    row = keyed("clay", "glaze", form="list")
    assert judge(row, result(answer("glaze and clay"))) == "right"
    assert judge(row, result(answer("clay"))) == "wrong"


def test_a_definition_is_read_across_the_snippets_that_fit():
    row, oven = keyed("an oven", form="definition"), answer("It is an oven.")
    assert judge(row, result(answer("Kilns are hot."), oven, kind="concept")) == "right"
    elsewhere = answer("An oven. " * 70, document="wheel.html")
    assert judge(row, result(elsewhere, oven, kind="concept")) == "wrong"


def test_only_an_uncovered_question_can_be_declined():
    assert judge(UNCOVERED, result()) == "declined"
    assert judge(UNCOVERED, result(answer("900"))) == "wrong"
    assert judge(UNCOVERED, result(status="failed")) == "silent"
    assert judge(keyed("900"), result()) == "silent"


def test_a_related_passage_is_judged_like_an_answer():
    row = keyed("bisque 900")
    assert related_is_right(row, related("Fire to 900.", section=["Bisque"]))
    assert not related_is_right(row, related("Bisque: 900.", document="wheel.html"))


def test_a_covered_question_needs_keys():
    with pytest.raises(ValidationError, match="give answers and documents"):
        keyed(form="list")

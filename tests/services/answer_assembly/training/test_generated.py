import random
import re

import pytest

from services.answer_assembly.spans.reader import SHIPPED
from services.answer_assembly.spans.reader_input import UNQUOTABLE, Encoder
from services.answer_assembly.training.reader.generated.cases import prose_case, table_case
from services.answer_assembly.training.reader.generated.headings import subject_in_heading
from services.answer_assembly.training.reader.generated.look_alikes import near_miss, under_heading
from services.answer_assembly.training.reader.generated.negation import negation
from services.answer_assembly.training.reader.generated.tables import (
    Table,
    asked_lookup,
    generated_lookup,
)
from shared.documents.views import row_text, view_of
from shared.learning.onnx_sessions import TOKENIZER_FILE

ENCODER = Encoder(SHIPPED / TOKENIZER_FILE)
BOATS = Table.from_markdown(
    "Boats",
    """| Boat | Berths | Colour |
| --- | --- | --- |
| Heron | 14 | red |
| Otter | 16 | green |
| Puffin | 12 | black |
| Walrus | 19 | white |""",
)


def cases(make, count=300):
    rng = random.Random(0)
    return [case for _ in range(count) if (case := make(rng))]


def labelled(example):
    ((first, last),) = example.answers
    return list(example.encoded.input_ids[first : last + 1])


def test_a_generated_row_is_seen_as_a_documents_row_is():
    case = table_case("Colour?", ["Boats"], ["Boat", "Colour"], [["Heron", "red"]], (0, 1))
    assert view_of(case.passage).text.strip() == row_text([("Boat", "Heron"), ("Colour", "red")])
    encoded = case.example(ENCODER).encoded
    assert (
        ENCODER.tokenizer.decode(encoded.input_ids[encoded.shape_ids != UNQUOTABLE]) == "heron red"
    )


def test_a_value_is_not_labelled_inside_a_name():
    case = prose_case("How many?", [], ["The KX-12 holds 12."], (0, "12"))
    assert case.answer == (16, 18)


def test_an_answer_beyond_the_window_makes_no_example():
    assert prose_case("Who?", [], ["So " * 300, "Ana did."], (1, "Ana")).example(ENCODER) is None


@pytest.mark.parametrize(
    "make", [near_miss, under_heading, negation, lambda rng: generated_lookup(BOATS, rng)]
)
def test_each_generator_labels_its_answers_tokens_and_makes_negatives_too(make):
    made = cases(make)
    assert 0.15 < sum(case.answer is None for case in made) / len(made) < 0.55
    for case in made:
        example = case.example(ENCODER)
        if case.answer:
            assert labelled(example) == ENCODER.text(case.answer_text).ids
        else:
            assert example.answers == [(0, 0)]


def test_a_lookup_has_an_answer_only_if_its_row_and_column_are_shown():
    for case in cases(lambda rng: generated_lookup(BOATS, rng)):
        (row,) = [row for row in BOATS.rows if any(cell in case.question for cell in row)]
        (given,) = [cell for cell in row if cell in case.question]
        if case.answer:
            assert case.answer_text in set(row) - {given}
            assert given in case.passage.text
        elif given in case.passage.text:
            shown = view_of(case.passage).text.lower()
            assert any(
                h in case.question and h not in shown for h in map(str.lower, BOATS.headings)
            )


def test_a_persons_lookup_is_placed_in_the_row_that_it_names():
    rng = random.Random(0)
    assert asked_lookup(BOATS, "what colour is the otter?", "green", rng).answer_text == "green"
    assert asked_lookup(BOATS, "which is the largest?", "Walrus", rng) is None


def test_a_version_has_an_answer_only_if_that_very_version_is_told():
    asked = [(c, re.search(r"\d+(\.\d+)+", c.question)) for c in cases(near_miss)]
    versions = [(case, found[0]) for case, found in asked if found]
    assert len(versions) > 50
    for case, version in versions:
        told = re.search(rf"(?<![\d.]){re.escape(version)}(?!\.?\d| [MGk]B)", case.passage.text)
        assert bool(told) == bool(case.answer)


def test_who_never_did_it_is_no_answer_to_who_did():
    denied = [
        (case, found[1])
        for case in cases(negation, 1000)
        if (found := re.match(r"(\w+ \w+) (never|did not|failed)", case.passage.text))
        and not re.search("never|did not", case.question)
    ]
    assert denied
    assert all(case.answer_text != person for case, person in denied)


def test_a_subject_moves_to_the_heading_and_another_heading_has_no_answer():
    text = "Boats pass by. The Orwen Bridge opened in 1931."
    others = ["Orwen Bridge", "Tilby Bridge"]
    question = "when did the orwen bridge open"
    made = cases(lambda rng: subject_in_heading(question, "1931", others[0], text, others, rng), 30)
    assert {case.passage.text for case in made} == {"It opened in 1931."}
    assert {("Orwen" in c.passage.path, c.answer_text) for c in made} == {
        (True, "1931"),
        (False, None),
    }

import pytest

from shared.contracts.collections import Document
from shared.documents.passages import passages_of
from shared.documents.references import references_in
from shared.language.qplm.annotation import Annotation


def resolved(text, annotator=None):
    (passage,) = passages_of(Document(id="d", text=text))
    parse = annotator and Annotation.unpack(text, annotator.passages([passage])[0].annotation)
    return {text[r.start : r.end]: r for r in references_in(passage, parse)}


@pytest.mark.parametrize("parsed", [True, False])
@pytest.mark.parametrize(
    ("text", "word", "name"),
    [
        ("Nora Venn met Peter Holt in Leeds. He was a pilot.", "He", "Peter Holt"),
        ("Nora Venn met Peter Holt in Leeds. Her boat was there.", "Her", "Nora Venn"),
        ("Peter Holt was a pilot. In 1950, Tom Reed hired him.", "him", "Peter Holt"),
        ("Tom Reed stayed. After his return, Peter Holt resigned.", "his", "Peter Holt"),
        ("Peter Holt was a pilot. Holt retired early. He died.", "He", "Peter Holt"),
        ("Peter Holt was a pilot. His father, Walter Holt, was a clerk.", "His", "Peter Holt"),
        (
            "Peter Holt was a pilot. Walter Holt was a clerk. Walter Holt died in 1940. "
            "Mr. Holt joined the navy. He was a diver.",
            "He",
            "Peter Holt",
        ),
        ("Tern Marine hired Nora Venn. The company grew.", "The company", "Tern Marine"),
        ("Tern Marine hired Nora Venn. It grew.", "It", "Tern Marine"),
    ],
)
def test_a_word_stands_for_the_most_salient_name_that_fits(annotator, parsed, text, word, name):
    reference = resolved(text, annotator if parsed else None)[word]
    assert reference.name == text[reference.cited.start : reference.cited.end] == name


def test_they_stands_for_a_pair(annotator):
    text = "Nora Venn and Peter Holt bought a boat. They sailed to Eskby."
    assert resolved(text, annotator)["They"].name == "Nora Venn and Peter Holt"


@pytest.mark.parametrize("text", ["Tern Marine grew. It is said that prices fell.", "She left."])
def test_a_word_that_stands_for_nothing_is_left_alone(annotator, text):
    assert resolved(text, annotator) == resolved(text) == {}


def test_a_close_choice_is_not_sure(annotator):
    text = "Peter Holt sailed, and Tom Reed rowed. He won."
    assert not resolved(text, annotator)["He"].is_sure


@pytest.mark.parametrize(
    ("middle", "is_sure"),
    [
        ("His father, Walter Holt, was a clerk.", False),
        ("His partner Louis Brandt built the pier.", False),
        ("His mother, Nora Holt, was a clerk.", True),
    ],
)
def test_after_a_sentence_on_his_father_he_is_not_surely_the_son(annotator, middle, is_sure):
    life = "Peter Holt was a pilot. Holt lived in Leeds. Holt flew to Oslo. Holt retired."
    reference = resolved(f"{life} {middle} He drowned.", annotator)["He"]
    assert (reference.name == "Peter Holt" and reference.is_sure) == is_sure

"""Answers are checked against who did what to whom, and whether it happened."""

import pytest

from shared.contracts.collections import Document

TEXTS = (
    "In 1961 Lena Marsh hired Tom Reed as a pilot.",
    "Ivo Callow was sued by the harbour board.",
    "The critic Nora Venn, who had praised Paul Sand, retired in May.",
    "Tern Marine planned to buy the Eskby ferry, but the deal fell through.",
    "Rosa Diaz never won any medals.",
    "Kim Lee refused to sign the treaty.",
    "Peter Holt did not join the navy until 1990.",
    "The relief valve may open at 9 bar. It should not be painted.",
    "Clara Voss denied that she had bribed Martin Hale.",
    "Paul Grey was acquitted of murdering Sue Hart.",
    "Omar Said defeated Carl Berg in Rome.",
    "Anna Lund's victory over Omar Said in Paris was the upset of the year.",
)


@pytest.fixture(scope="module", params=[True, False], ids=["annotated", "on demand"])
def ask(library, request):
    return library(*TEXTS, annotated=request.param)


@pytest.mark.parametrize(
    "question",
    [
        "Whom did Tom Reed hire?",
        "When did Tom Reed employ Lena Marsh?",
        "Who was sued by Ivo Callow?",
        "Who praised Nora Venn?",
        "When did Tern Marine buy the Eskby ferry?",
        "Which medals did Rosa Diaz win?",
        "Why did Kim Lee sign the treaty?",
        "Who bribed Martin Hale?",
        "Who murdered Sue Hart?",
    ],
)
def test_what_the_text_contradicts_is_given_neither_as_a_span_nor_as_a_passage(ask, question):
    result = ask(question)
    assert (result.answers, bool(result.related)) == ([], True)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("Who was hired by Lena Marsh?", "Tom Reed"),
        ("Who sued Ivo Callow?", "harbour board"),
        ("Who praised Paul Sand?", "Nora Venn"),
        ("What did Tern Marine plan to buy?", "Eskby ferry"),
        ("Who was acquitted of murdering Sue Hart?", "Paul Grey"),
        ("What did Clara Voss deny?", "Martin Hale"),
        ("Who refused to sign the treaty?", "Kim Lee"),
        ("When did Peter Holt join the navy?", "1990"),
        ("At what pressure does the relief valve open?", "9 bar"),
        ("Who defeated Omar Said in Paris?", "Anna Lund"),
    ],
)
def test_what_the_text_says_is_still_answered(ask, question, answer):
    assert answer in ask(question).answers[0].text


def test_without_the_triples_nothing_is_checked(ask):
    assert ask("Whom did Tom Reed hire?", layers="words,meaning").answers


def test_the_right_filler_is_preferred_to_a_party_in_the_wrong_role(library):
    ask = library("Bo Lind, who was coached by Ana Roos, coached Cy Holm.")
    assert ask("Who coached Bo Lind?").answers[0].text == "Ana Roos"
    assert ask("Whom did Bo Lind coach?").answers[0].text == "Cy Holm"


def test_the_year_of_an_attempt_is_not_given_as_that_of_the_deed(library):
    ask = library("In 1984 Vantor Group tried to buy Brightwell, but the board rejected the offer.")
    assert ask("When did Vantor Group buy Brightwell?").answers == []
    assert ask("When did Vantor Group try to buy Brightwell?").answers[0].text == "1984"


def test_whoever_received_a_thing_is_not_given_as_the_one_who_gave_it(library):
    ask = library("Clara Voss took over in 1990. She sold the Leeds factory to Orion Plastics.")
    assert ask("Who sold the Leeds factory?").answers[0].text == "Clara Voss"
    assert ask("Who bought the Leeds factory?").answers[0].text == "Orion Plastics"


@pytest.mark.parametrize(
    ("text", "question", "right"),
    [
        ("Bo Lind sold the old mill to Tern Ltd in 1950.", "Who bought the old mill?", "Tern Ltd"),
        ("Tern Ltd bought the old mill from Bo Lind in 1950.", "Who sold the old mill?", "Bo Lind"),
        ("Ana Reed lent the boat to Tom Hale.", "Who borrowed the boat?", "Tom Hale"),
        ("Bo Lind bought the old mill, and later sold it.", "Who bought the old mill?", "Bo Lind"),
    ],
)
def test_a_deal_told_from_the_other_side_keeps_its_parties_apart(library, text, question, right):
    assert library(text)(question, min_confidence=0).answers[0].text == right


def test_what_is_alleged_is_not_given_as_done(library):
    ask = library(
        "Police allege that Tom Hale stole the painting. Ana Reed is accused of hiding it."
    )
    assert ask("Who stole the painting?").answers == []
    assert ask("Who allegedly stole the painting?").answers[0].text == "Tom Hale"


def test_what_another_thing_did_is_not_given_for_the_one_in_the_title(library):
    text = (
        "The Kestrel is a light aircraft built by Tern Aviation. It has two seats.\n\n"
        "The Osprey is a larger aircraft from the same firm. It first flew in 1960."
    )
    ask = library(Document(id="kestrel", title="Kestrel", text=text))
    assert ask("When did the Kestrel first fly?").answers == []
    assert ask("When did the Osprey first fly?").answers[0].text == "1960"
    assert " ".join(a.text for a in ask("What is the Kestrel?").answers) == text.split("\n")[0]

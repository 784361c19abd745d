"""Lists that are too long for one passage."""

import pytest

from shared.contracts.collections import Document

FILLING = "It is mixed in a clean bucket, sieved twice, and left to stand for a night. " * 4
GLAZES = ("Celadon", "Tenmoku", "Shino", "Majolica")
CONES = [f"C{number}" for number in range(1, 41)]
MANUAL = "\r\n".join(
    [
        "# Pottery",
        "",
        "## Glazes",
        "",
        "The studio keeps the following glazes.",
        "",
        *(f"{glaze}\r\n: {FILLING}\r\n" for glaze in GLAZES),
        "## Cones",
        "",
        "| Shelf | Cone | Colour |",
        "| --- | --- | --- |",
        *(
            f"| {n % 3} | {cone} | {'green' if n == 7 else 'white'} |"
            for n, cone in enumerate(CONES)
        ),
        "",
        "## Opening hours",
        "",
        "The studio opens at nine.",
    ]
)


@pytest.fixture(scope="module")
def ask(library):
    return library(Document(id="pottery.md", title="Pottery", text=MANUAL))


@pytest.mark.parametrize(
    ("question", "items"),
    [("Which glazes does the studio keep?", list(GLAZES)), ("What are the cones?", CONES)],
)
def test_a_long_list_is_one_exact_quote_with_all_its_items(ask, question, items):
    (answer,) = ask(question, min_confidence=0).answers
    assert (answer.form, [item.text for item in answer.items]) == ("list", items)
    assert MANUAL[answer.evidence[0].start : answer.evidence[0].end] == answer.text
    assert [MANUAL[item.start : item.end] for item in answer.items] == items


def test_a_question_with_a_condition_does_not_get_the_whole_table(ask):
    answers = ask("Which cones are green?", min_confidence=0).answers
    assert "C8" in answers[0].text and len(answers[0].items) < 2


def test_a_short_introduction_is_quoted_with_what_it_introduces(library):
    text = "## Firing logs\n\nYou can check past firings in the logs.\n\nkiln.log\n: Every firing."
    ask = library(Document(id="logs.md", title="Kiln", text=text))
    (answer,) = ask("How can I check past firings?", min_confidence=0).answers
    assert answer.text == text[text.index("You can") :]

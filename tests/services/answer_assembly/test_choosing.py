"""The form of each answer, on a small manual."""

import pytest

from shared.contracts.collections import Document

MANUAL = """# Ember kiln

## Loading

Leave two centimetres between the pots, so that the heat can move. Glazed pots must never touch.

## Cleaning the kiln

To clean the kiln:

1. Switch it off and let it cool.
2. Vacuum the floor and the grooves.
3. Run the purge:

```sh
ember purge --slow
```

## Signs of a worn element

- Firings take longer
- Cold spots
- Sagging coils

## Programs

| Program | Temperature | Duration |
| --- | --- | --- |
| Bisque | 950 °C | 9 hours |
| Glaze | 1,220 °C | 7 hours |
| Lustre | 750 °C | 4 hours |

## Placing it

The kiln cannot be used outdoors, as damp ruins its bricks. Stand it on a level concrete floor.

## Words

Soak
: A pause at the top temperature, which evens out the heat.

Cone
: A small pyramid of clay that bends at a known heat.

## Questions

### Why does the kiln click?

The relays switch the elements on and off. It does no harm.
"""


@pytest.fixture(scope="module")
def ask(library):
    asking = library(Document(id="kiln.md", title="Ember kiln", text=MANUAL, url="http://x.test/k"))

    def checked(question, **options):
        result = asking(question, **options)
        for answer in result.answers:
            for quote, where in (
                (answer, answer.evidence[0]),
                *zip(answer.items, answer.items, strict=True),
            ):
                assert MANUAL[where.start : where.end] == quote.text
        assert all(MANUAL[each.start : each.end] == each.text for each in result.related)
        return result

    return checked


def test_a_fact_in_a_table_is_its_cell_with_its_section_and_anchor(ask):
    best = ask("How long does the glaze program take?").answers[0]
    assert (best.form, best.text) == ("span", "7 hours")
    assert best.evidence[0].section[-1] == "Programs"
    assert best.evidence[0].url == "http://x.test/k#programs"


@pytest.mark.parametrize(
    "question", ["How do I clean the kiln?", "how to get the dust out of my kiln"]
)
def test_how_gets_the_steps_and_the_code_whole_without_the_heading(ask, question):
    (answer,) = ask(question).answers
    assert answer.form == "passage"
    assert answer.text.startswith("To clean the kiln:") and answer.text.endswith("--slow\n```")
    assert [block.kind for block in answer.blocks] == ["paragraph", *["item"] * 3, "code"]


def test_a_list_has_its_items(ask):
    (answer,) = ask("What are the signs of a worn element?").answers
    assert answer.form == "list"
    assert [item.text for item in answer.items] == [
        "Firings take longer",
        "Cold spots",
        "Sagging coils",
    ]


def test_a_series_in_a_sentence_is_a_list_too(library):
    answer = library("The club sails on Mondays, Fridays and Sundays.")(
        "Which days does the club sail?"
    ).answers[0]
    assert [item.text for item in answer.items] == ["Mondays", "Fridays", "Sundays"]


@pytest.mark.parametrize(
    ("authors", "items"),
    [("Ada Byrne and Tom Quill", ["Ada Byrne", "Tom Quill"]), ("Byrne and Sons", [])],
)
def test_who_gets_a_list_if_the_answer_is_several_people(library, authors, items):
    answer = library(f"The atlas was drawn by {authors}.")("Who drew the atlas?").answers[0]
    assert (answer.text, [item.text for item in answer.items]) == (authors, items)


def test_yes_or_no_gets_the_sentence_that_decides_it(ask):
    (answer,) = ask("Can I use the kiln outside?").answers
    assert answer.text.startswith("The kiln cannot be used outdoors")


def test_a_term_comes_with_its_description(ask):
    result = ask("What is a soak?")
    assert (result.kind, result.answers[0].text[:16]) == ("concept", "Soak\n: A pause a")


def test_an_faq_entry_is_its_answer_and_never_its_question(ask):
    (answer,) = ask("Why does the kiln click?").answers
    assert answer.text == "The relays switch the elements on and off. It does no harm."


@pytest.mark.parametrize("form", ["span", "passage"])
@pytest.mark.parametrize("question", ["How do I clean the kiln?", "How hot is the bisque program?"])
def test_only_the_forms_that_are_asked_for_are_given(ask, form, question):
    assert {a.form for a in ask(question, forms=[form], min_confidence=0).answers} == {form}


def test_related_passages_come_with_an_answer_and_without_one(ask):
    declined, answered = ask("Who won the 1998 World Cup?"), ask("How do I clean the kiln?")
    assert (declined.status, len(declined.related), len(answered.related)) == ("no_answer", 3, 3)
    assert answered.answers[0].text not in [passage.text for passage in answered.related]


def test_a_passage_is_found_by_its_meaning_alone(ask):
    asked = "how do I keep ceramics far enough apart"
    assert ask(asked, min_confidence=0).answers[0].text.startswith("Leave two centimetres")
    assert ask(asked, min_confidence=0, layers="words").answers == []


def test_before_the_vectors_are_made_the_words_answer_with_a_warning(library):
    result = library("The mill closed in 1974.", embedded=False)("When did the mill close?")
    assert result.answers[0].text == "1974"
    assert "no vector yet" in result.warnings[0]


def test_a_passage_that_stands_in_for_a_fact_leaves_out_unrelated_paragraphs(library):
    about = "Ana Holt did not sign the lease. It went out over the signature of Bo Reed."
    ask = library(f"The north gate is locked at dusk.\n\n{about}\n\nThe pier is open.")
    assert ask("Who signed the lease?", forms=["passage"]).answers[0].text == about


TOOLS = """# Tools

| Tool | Use |
| --- | --- |
| fettler | trims the seams of a cast pot |
| rib | smooths the wall of a thrown pot |
| harp | cuts even slabs from a block |
"""


def test_a_row_that_the_question_names_is_quoted_alone(library):
    ask = library(Document(id="tools.md", title="Tools", text=TOOLS))
    (answer,) = ask("What does the fettler do?", forms=["passage"], min_confidence=0).answers
    assert answer.text == "| fettler | trims the seams of a cast pot |"

"""Pronouns stand for their names: in search, in reading and in the answer."""

import pytest

from askline.local.pipeline import Searcher
from shared.contracts.collections import Document
from shared.contracts.request import Question

PADDING = " The winters there were long, and the roads over the hills were often closed." * 6
HOLT = (
    f"Mira Holt grew up on a farm near Eskby.{PADDING}\n\n"
    f"She founded a shipyard in 1962.{PADDING}\n\n"
    "She later wrote a history of lighthouses."
)
OTHERS = [
    f"{name} founded a shipyard in {year}."
    for name, year in (("Ivo Marsh", 1911), ("Nora Venn", 1987))
]
TERN = f"Tern Marine builds ferries in Eskby.{PADDING}\n\nThe company opened a dry dock in 1999."


@pytest.fixture(scope="module", params=[True, False], ids=["annotated", "on demand"])
def ask(library, request):
    return library(HOLT, TERN, *OTHERS, annotated=request.param)


@pytest.mark.parametrize("question", ["When did Mira Holt found a shipyard?", "Mira Holt shipyard"])
def test_a_passage_that_only_says_she_is_ranked_first_for_her_name(pipeline, ask, question):
    asked = Question(question=question, collection=ask.collection)
    assert Searcher(pipeline.settings, top=3).search(asked)[0].text.startswith("She founded")


def test_a_name_alone_finds_the_passages_that_go_on_about_it(pipeline, ask):
    asked = Question(question="Mira Holt", collection=ask.collection, layers="words,qplm")
    searcher = Searcher(pipeline.settings, top=5)
    assert sum(p.text.startswith("She") for p in searcher.search(asked)) == 2
    assert len(searcher.search(asked.but(layers=("words",)))) == 1


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("When did Mira Holt found a shipyard?", "1962"),
        ("When did Tern Marine open a dry dock?", "1999"),
    ],
)
def test_a_sentence_is_read_with_the_name_that_it_refers_to(ask, question, answer):
    assert ask(question).answers[0].text == answer


@pytest.mark.parametrize(
    ("question", "text", "name", "pronoun"),
    [
        ("Who wrote a history of lighthouses?", HOLT, "Mira Holt", "She"),
        ("Which company opened a dry dock in 1999?", TERN, "Tern Marine", "The company"),
    ],
)
def test_the_answer_is_the_name_where_it_stands(ask, question, text, name, pronoun):
    answer = ask(question).answers[0]
    named, referring = answer.evidence[:2]
    assert answer.text == text[named.start : named.end] == name
    assert text[referring.start : referring.end] == pronoun
    assert referring.sentence.startswith(pronoun)


def test_a_heading_names_whom_its_section_is_about(library):
    text = "## Ivo Marsh\n\nHe keeps the accounts.\n\n## Peter Venn\n\nHe trains the pilots."
    answer = library(Document(id="staff.md", text=text))("Who trains the pilots?").answers[0]
    named = answer.evidence[0]
    assert answer.text == text[named.start : named.end] == "Peter Venn"


def test_a_name_that_only_the_title_has_is_never_quoted(library):
    text = "She founded a shipyard in 1962."
    ask = library(Document(id="holt", title="Mira Holt", text=text))
    answer = ask("Who founded a shipyard in 1962?").answers[0]
    assert (answer.text, answer.evidence[0].title) == (text, "Mira Holt")


def test_what_she_did_does_not_answer_a_question_about_him(library):
    ask = library("Nora Venn is a pilot, and the wife of Peter Marsh. She joined the navy in 1990.")
    assert ask("When did Nora Venn join the navy?").answers[0].text == "1990"
    assert ask("When did Peter Marsh join the navy?").answers == []

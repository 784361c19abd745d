"""Values that are looked up by their row and heading."""

import pytest

from services.answer_assembly.spans.long_forms import long_form
from services.answer_assembly.spans.lookups import look_up
from services.answer_assembly.spans.question import SpanQuestion
from shared.contracts.request import Question
from shared.documents.passages import passages_of
from shared.plans.stages import RETRIEVAL
from tests.structure import read_one

PUMPS = """<h1>Pumps</h1><table><tr><th>Pump<th>Flow (l/min)<th>Price<th>Part #
<tr><td>Tern<td>85<td>$390<td>A-7<tr><td>Tern Plus<td>95<td>$450<td>A-8
<tr><td>Skua<td>130<td><td>B-2</table>"""
STAFF = """<table><tr><td>Name:<td>Ana Holt<tr><td>Desk:<td>North 4
<tr><td>Name:<td>Bo Reed<tr><td>Desk:<td>South 9<tr><td>Budget:<td>£900 (2023)</table>"""
SUMS = """<table><tr><th><th>Hours<th>Cost<tr><td>Labour<td>2<td>300
<tr><td>Grand total<td><td>5,738</table>"""


@pytest.fixture(scope="module")
def find(pipeline, library):
    collection = library("Nothing.", embedded=False).collection

    def run(finder, markup, question, other="<p>Nothing."):
        job = pipeline.run(Question(question=question, collection=collection), until=RETRIEVAL)
        document = read_one("a.html", markup)
        asked = SpanQuestion.of(job)
        if answer := finder(
            asked, [*passages_of(document), *passages_of(read_one("b.html", other))]
        ):
            cited = answer.evidence[0]
            assert document.text[cited.start : cited.end] == answer.text
            assert answer.text in cited.sentence
        return answer and answer.text

    return run


@pytest.mark.parametrize(
    ("markup", "question", "value"),
    [
        (PUMPS, "What is the price of the Tern pump?", "$390"),
        (PUMPS, "What is the price of the Tern Plus?", "$450"),
        (PUMPS, "What is the flow of the Skua?", "130"),
        (PUMPS, "What is the part number of the Skua?", "B-2"),
        (STAFF, "What is Bo Reed's desk?", "South 9"),
        (STAFF, "What is Ana Holt's desk?", "North 4"),
        (STAFF, "What was the budget in 2023?", "£900"),
        (SUMS, "What is the grand total?", "5,738"),
        # The cell is empty, the row is not there, or several rows fit.
        (PUMPS, "What is the price of the Skua pump?", None),
        (PUMPS, "What is the price of the Gannet pump?", None),
        (PUMPS, "What is the price?", None),
        (STAFF, "What is the desk?", None),
        (STAFF, "What was the budget in 2021?", None),
        # The table does not have all that is asked.
        (PUMPS, "What is the trade price of the Tern?", None),
        (PUMPS, "What is the price of the pump after the Tern?", None),
    ],
)
def test_a_value_is_looked_up_only_if_the_question_leaves_one(find, markup, question, value):
    assert find(look_up, markup, question) == value


def test_a_word_that_only_begins_like_who_does_not_ask_for_a_name(find):
    prices = PUMPS.replace("Price", "Wholesale price")
    assert find(look_up, prices, "wholesale price of the Tern") == "$390"
    assert find(look_up, PUMPS, "Who is the price of the Tern?") is None


def test_a_row_that_several_documents_have_is_not_looked_up_without_a_word_for_which(find):
    mill = (
        "<h1>Mill</h1><table><tr><th><th>2023<th>2024<tr><td>Rent<td>5<td>6<tr><td>Total<td>8<td>9"
    )
    pier = mill.replace("Mill", "Pier").replace("<th>20", "<th>May 20")
    assert find(look_up, mill, "What was the total in 2024?", pier) is None
    assert find(look_up, mill, "What was the mill's total in 2024?", pier) == "9"


def test_an_acronym_stands_for_what_the_text_spells_out(find):
    text = "<p>Ask the Board of Inland Waters (BIW) first."
    assert find(long_form, text, "What does BIW stand for?") == "Board of Inland Waters"
    assert find(long_form, text, "What does BIW do?") is None
    rival = f"{text}<h2>Other</h2><p>It is made by Brass Instrument Works (BIW)."
    assert find(long_form, rival, "What does BIW stand for?") is None


def test_a_look_up_is_the_answer_through_the_whole_pipeline(library):
    answer = library(read_one("a.html", PUMPS))("What is the part number of the Tern?").answers[0]
    assert (answer.text, answer.form) == ("A-7", "span")

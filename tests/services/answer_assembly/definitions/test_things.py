"""What is X?, of an organisation or a concept, through every stage."""

import pytest

from shared.contracts.collections import Document

BOARD = Document(
    id="board",
    title="Holm Harbour Board",
    text=(
        "Holm Harbour Board Founded 1871 Seat Holm Staff 40\n\nSee also: Holm Harbour.\n\n"
        "The Holm Harbour Board (HHB) is a public body that runs the port of Holm. It was founded "
        "in 1871 by the town's merchants. Its seat is the old Custom House.\n\n"
        "The board dredges the channel and licenses the pilots."
    ),
)
NEWS = Document(
    id="news",
    title="Strike goes on",
    text="The Holm Harbour Board is a disgrace, a pilot said. Talks resume on Monday.",
)
FISH = Document(
    id="fish",
    title="Skelly (fish)",
    text="The skelly is a silver fish of deep lakes. It spawns on gravel in January.",
)
GAME = Document(
    id="game",
    title="Skelly (game)",
    text="Skelly is a street game for children. Players flick bottle caps over a chalk board.",
)
RAILWAY = Document(
    id="railway",
    title="Moor Railway",
    text="The Moor Railway carried lead from Skell to the sea. It closed in 1931.",
)
MENTION = Document(
    id="minutes",
    title="Minutes",
    text="The vote was put off. A quillet is a narrow strip of meadow. The clerk left early.",
)

HALL = Document(
    id="hall",
    title="House of Reeves",
    text=(
        "The House of Reeves was set up in 1644 to settle quarrels over grazing.\n\n"
        "The House of Reeves is the oldest court of the island. It sits twice a year."
    ),
)
CLUB = Document(
    id="club",
    title="Royal Eskby Rowing",
    text=(
        "Royal Eskby Rowing (RER) is a club on the river Esk. The RER is the oldest in the north. "
        "Floods were common until 1950. The club won the Tarn Cup twice.\n\n"
        "Eskby races in green and white. Crews from Eskby train at dawn, and Eskby owns nine boats."
    ),
)
NOTICE = Document(
    id="notice", title="Period of notice", text="The period of notice is six weeks. Write to us."
)


@pytest.fixture(scope="module")
def ask(library):
    return library(NEWS, BOARD, FISH, GAME, RAILWAY, MENTION, HALL, CLUB, NOTICE)


def said(result):
    return " ".join(answer.text for answer in result.answers)


@pytest.mark.parametrize(
    "question",
    ["What is the Holm Harbour Board?", "Tell me about the Holm Harbour Board", "What is HHB?"],
)
def test_an_organisation_is_told_by_the_lead_of_its_own_page(ask, question):
    assert said(ask(question)) == BOARD.text[BOARD.text.index("The Holm") :].replace("\n\n", " ")


def test_who_may_ask_for_an_organisation(ask):
    result = ask("Who is Holm Harbour Board?")
    assert result.kind == "organization"
    assert said(result).startswith("The Holm Harbour Board (HHB) is")


@pytest.mark.parametrize(("topic", "page"), [("lakes", FISH), ("children", GAME)])
def test_two_senses_are_never_mixed_and_a_topic_picks_one(ask, topic, page):
    assert said(ask("What is a skelly?", topic=topic)) == page.text


def test_a_page_of_that_title_answers_though_it_defines_nothing(ask):
    assert said(ask("Tell me about the Moor Railway")) == RAILWAY.text


def test_a_page_about_the_thing_is_surer_than_a_passing_sentence(ask):
    own, passing = ask("What is the Holm Harbour Board?"), ask("What is a quillet?")
    assert said(passing) == "A quillet is a narrow strip of meadow."
    assert own.answers[0].confidence > passing.answers[0].confidence
    between = (own.answers[0].confidence + passing.answers[0].confidence) / 2
    assert ask(own.question, min_confidence=between).answers == own.answers
    assert "strip of meadow." not in said(ask("What is a quillet?", min_confidence=0.999))


def test_a_title_shows_that_a_question_of_fact_asks_for_a_definition(ask):
    result = ask("What is the House of Reeves?")
    assert result.kind == "concept"
    assert [answer.text for answer in result.answers] == [
        "The House of Reeves is the oldest court of the island.",
        "The House of Reeves was set up in 1644 to settle quarrels over grazing.",
        "It sits twice a year.",
    ]


def test_a_value_stays_a_fact_though_a_page_has_its_name(ask):
    result = ask("What is the period of notice?")
    assert (result.kind, result.answers[0].text) == ("factoid", "six weeks")


def test_a_page_is_found_by_the_part_of_its_title_that_it_goes_by(ask):
    assert said(ask("Who are Eskby?")) == CLUB.text.replace("\n\n", " ")
    assert ask("What is rowing?").kind == "factoid"


def test_a_name_with_two_senses_gets_no_sure_answer_without_a_topic(ask):
    assert ask("What is a skelly?").answers[0].confidence == 0.5
    assert ask("What is a skelly?", topic="lakes").answers[0].confidence > 0.8


def test_a_page_on_something_else_with_the_same_initials_is_not_used(library):
    own = "The night chill (NC) comes down from the moor. Farmers dread it in May."
    ask = library(
        Document(id="chill", title="Night chill", text=own),
        Document(id="nc", title="NC", text="NC is a program that opens sockets. It is small."),
    )
    assert said(ask("What is night chill?")) == own


def test_a_colon_in_brackets_does_not_make_a_definition_a_value(library):
    text = "The Grey Sea (Norse: Grahaf) is a salt lake in the north. It freezes in winter."
    ask = library(Document(id="sea", title="Grey Sea", text=text))
    assert said(ask("What is the Grey Sea?")) == text

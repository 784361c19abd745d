"""Which pages "Who is X?" is answered from, through every stage."""

import pytest

from shared.contracts.collections import Document
from tests.pages import HUSBAND, NEWS, OBITUARY, SPRINTER, SURVEYOR

PRIZE = Document(
    id="prize",
    title="Ada Byrne wins mapping prize",
    text=(
        "Ada Byrne, a surveyor, won the society's prize on Monday for her chart of the Shannon "
        "estuary. Byrne said she was delighted. She will collect it in Dublin next week. "
        "She plans to spend the money on a boat."
    ),
)
SECTIONS = """# Our team

We make instruments.

## Oona Castell

Oona founded the firm in 2014 after ten years as a hydrologist. She lives in Ghent.

## Bertil Naka

Bertil designs our sensors. He studied with Oona Castell, and previously built satellites.

## Contact

Write to Hanne Lux. She answers within a day.
"""
PARAGRAPHS = """# Speakers

**Imre Szalay** is a data engineer. He has built flood models since 2011, and lives in Budapest.

Dr. Thandi Moko leads a water charity. She trained as a civil engineer in Durban.

Her first book came out in 2021.

- Osei Bons, a former minister, chairs the river commission. He studied law with Imre Szalay.
"""
TOP_SECTIONS = """# Greta Lind

Greta Lind is a journalist who covers climate. She won a national award in 2019.

# Alaric Voss

Voss has taught hydraulics for twenty years. He was born in Aachen.
"""


@pytest.fixture(scope="module")
def rosters(library):
    return library(
        Document(id="team.md", title="Our team", text=SECTIONS),
        Document(id="speakers.md", title="Speakers", text=PARAGRAPHS),
        Document(id="panel.md", title="Greta Lind", text=TOP_SECTIONS),
        embedded=False,
    )


def sources(result):
    return {answer.evidence[0].document_id for answer in result.answers}


def said(result):
    return " ".join(answer.text for answer in result.answers)


@pytest.mark.parametrize(
    ("name", "own", "anothers"),
    [
        ("Oona Castell", "hydrologist", "satellites"),
        ("Bertil Naka", "satellites", "answers within"),
        ("Imre Szalay", "flood models", "studied law"),
        ("Thandi Moko", "Durban", "minister"),
        ("Osei Bons", "river commission", "Budapest"),
        ("Greta Lind", "journalist", "Aachen"),
        ("Alaric Voss", "hydraulics", "journalist"),
    ],
)
def test_on_a_page_of_several_people_each_has_their_own_part(rosters, name, own, anothers):
    result = rosters(f"Who is {name}?", explain=True)
    assert [page.biography for page in result.explanation.pages] == [True]
    assert own in said(result)
    assert anothers not in said(result)


def test_someone_whom_a_staff_page_only_mentions_gets_nobodys_life(rosters):
    assert "hydrologist" not in said(rosters("Who is Hanne Lux?"))


def test_a_page_plainly_about_the_person_is_used_though_it_is_no_biography(library):
    result = library(NEWS, HUSBAND, PRIZE, embedded=False)("Who is Ada Byrne?", explain=True)
    assert not any(page.biography for page in result.explanation.pages)
    assert sources(result) == {"prize"}
    assert "won the society's prize" in said(result)


def test_a_biography_comes_before_such_a_page_and_is_not_mixed_with_a_namesakes(library):
    result = library(PRIZE, SPRINTER, embedded=False)("Who is Ada Byrne?")
    assert sources(result) == {"sprinter"}


@pytest.mark.parametrize("title", ["Ada Byrne", ""])
def test_a_relative_who_opens_a_paragraph_of_a_life_is_not_given_that_paragraph(library, title):
    text = SURVEYOR.text.replace(" Thomas Byrne", "\n\nThomas Byrne")
    ask = library(SURVEYOR.model_copy(update={"title": title, "text": text}), embedded=False)
    pages = ask("Who was Thomas Byrne?", explain=True).explanation.pages
    assert [page.biography for page in pages] == [False]


@pytest.mark.parametrize("title", ["Pym, Keeper of the Holm Light, Is Dead", "scan_0412.txt"])
def test_an_obituary_is_found_among_many_pages_that_mention_the_person(library, title):
    mentions = [
        f"The regatta of {1950 + n} was started by Walter Pym. It rained." for n in range(3)
    ]
    mentions += [f"{'The tide was high. ' * 30}Walter Pym, Walter Pym! {n}" for n in range(9)]
    ask = library(*mentions, OBITUARY.model_copy(update={"title": title}), embedded=False)
    assert sources(ask("Who was Walter Pym?")) == {"obituary"}


def test_a_part_of_a_roster_ends_where_the_page_turns_from_the_person(library):
    staff = (
        "Helen Marsh, Director\nHelen has run the museum since 2009. She was a curator.\n\n"
        "Rajiv Menon, Conservator\nRajiv restores paintings. He trained in Florence.\n\n"
        "Sam Price - Volunteer\n\n"
        "The museum was founded in 1921 by a wool merchant. He was convicted of fraud in 1930."
    )
    speakers = (
        "- Carlos Vega is the founder of Tidewatch. He has sailed around the world twice.\n"
        "- Nadia Rahman is a professor of biology. Her research covers corals.\n"
        "- Ольга Петрова is a glaciologist from Murmansk. She has led nine expeditions."
    )
    ask = library(staff, speakers, embedded=False)
    assert "fraud" not in said(ask("Who is Sam Price?"))
    assert said(ask("Who is Nadia Rahman?")).endswith("covers corals.")


def test_a_page_of_other_peoples_sections_is_no_candidate(rosters):
    assert rosters("Who is Hanne Lux?", explain=True).explanation.pages == []


def test_a_page_is_its_narrators_though_it_names_someone_else_as_often(library):
    text = (
        "Hi! I'm Priya Nair, an illustrator based in Bristol. I was born in Kochi and moved to "
        "England in 2005. I studied at Falmouth. My husband, Dan Cole, is a carpenter."
    )
    ask = library(Document(id="about", title="About me", text=text), embedded=False)
    assert "born in Kochi" in said(ask("Who is Priya Nair?"))
    assert "born in Kochi" not in said(ask("Who is Dan Cole?"))


def test_a_wife_does_not_get_her_husbands_life(library):
    text = (
        "Harold Quimby, an architect who designed the town hall, died on Monday. He was 80. "
        "Mr. Quimby was born in Leeds. He married Ann Reed. Mrs. Quimby, a violinist, died in 1990."
    )
    ask = library(Document(id="q", title="Harold Quimby Dies at 80", text=text), embedded=False)
    assert "architect" in said(ask("Who was Mr. Quimby?"))
    assert "architect" not in said(ask("Who was Mrs. Quimby?"))

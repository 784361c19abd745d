"""Who was X?, through every stage, from a collection."""

import json

import pytest

from shared.contracts.collections import Document
from tests.pages import DICTIONARY, HUSBAND, NEWS, OBITUARY, RIVER, SPRINTER, SURVEYOR

PAGES = (NEWS, HUSBAND, SPRINTER, DICTIONARY, SURVEYOR, OBITUARY, RIVER)


@pytest.fixture(scope="module")
def ask(library):
    return library(*PAGES)


def texts(result):
    return [answer.text for answer in result.answers]


def sources(result):
    return {answer.evidence[0].document_id for answer in result.answers}


def test_a_life_says_who_they_were_then_goes_in_order_without_repeats(ask):
    result = ask("Who was Ada Byrne?")
    assert (result.kind, result.step) == ("person", "collection")
    said = " ".join(texts(result))
    facts = [
        "Irish surveyor",
        "born in Limerick",
        "married Hugh",
        "Admiralty",
        "Medal in 1852",
        "died in Cork",
    ]
    assert [said.count(fact) for fact in facts] == [1] * len(facts)
    assert sorted(facts, key=said.index) == facts
    assert len(said) <= 1000


def test_every_snippet_is_a_quote_from_one_of_the_persons_own_biographies(ask):
    result, stored = ask("Who was Ada Byrne?"), {page.id: page.text for page in PAGES}
    assert sources(result) == {"surveyor", "dictionary"}
    for answer in result.answers:
        source = answer.evidence[0]
        assert stored[source.document_id][source.start : source.end] == answer.text
        assert answer.text in source.sentence


def test_what_is_said_of_a_relative_is_left_out(ask):
    said = " ".join(texts(ask("Who was Ada Byrne?")))
    assert "drinker" not in said
    assert "lost his boat" not in said


def test_a_namesake_is_named_and_never_mixed_in_and_a_topic_picks_them(ask):
    (other,) = ask("Who was Ada Byrne?").namesakes
    assert (other.document_id, "Australian sprinter" in other.description) == ("sprinter", True)
    chosen = ask("Who is Ada Byrne?", topic="sprinter")
    assert (sources(chosen), [n.document_id for n in chosen.namesakes]) == (
        {"sprinter"},
        ["surveyor"],
    )


@pytest.mark.parametrize(
    "question",
    [
        "who was ada byrne",
        "Tell me about Ada Byrne",
        "Ada Byrne",
        "Who was Dame Ada Byrne?",
        "Who was Byrne, Ada?",
        "Byrne, Ada",
        "WHO WAS ADA BYRNÉ",
        "Who was Ada Byrrne?",
        "Who was Ada Bryne?",
    ],
)
def test_any_way_of_asking_gives_the_same_life(ask, question):
    result = ask(question)
    assert (result.kind, texts(result)) == ("person", texts(ask("Who was Ada Byrne?")))


def test_a_mended_spelling_is_pointed_out(ask):
    assert '"ada byrne"' in ask("Who was Ada Bryne?").warnings[0]


@pytest.mark.parametrize("name", ["Marie Curie", "Eva Byrne", "Ada Farrell", "Walter Pim"])
def test_an_unknown_person_gets_no_strangers_life(ask, name):
    assert ask(f"Who was {name}?").status == "no_answer"


def test_an_obituary_that_opens_with_a_story_opens_with_the_person(ask):
    said = texts(ask("Who was Walter Pym?"))
    assert "Walter Pym, who has died" in said[0]
    assert not any("lifeboat" in text for text in said)


def test_a_section_of_a_longer_document_can_be_a_biography(library):
    filler = "The office opens at nine. " * 800
    parts = [
        "# Handbook",
        filler,
        "## Hugh Farrell",
        HUSBAND.text,
        "## Parking",
        "He who parks pays.",
    ]
    text = "\n\n".join(parts)
    said = texts(
        library(Document(id="handbook", title="Handbook", text=text))("Who was Hugh Farrell?")
    )
    assert said[0].startswith("Hugh Farrell (1795")
    assert len(said) > 2
    assert "He who parks pays." not in said


def test_a_skipped_pronunciation_leaves_pieces_that_are_each_a_quote(library):
    text = HUSBAND.text.replace("(1795", "(pronounced /ˈfærəl/; 1795")
    result = library(HUSBAND.model_copy(update={"text": text}))("Who was Hugh Farrell?")
    assert texts(result)[:3] == ["Hugh Farrell", "1795 – 1861", "was an Irish shipwright."]
    assert texts(result) == [text[a.evidence[0].start : a.evidence[0].end] for a in result.answers]


@pytest.mark.parametrize(
    ("sentence", "role"),
    [
        ("The prize went to Nora Quill, the harbour pilot of Holm.", "harbour pilot"),
        ("The father of Nora Quill's first mate was a customs clerk.", None),
        ("A customs clerk raised the alarm when Nora Quill was lost.", None),
    ],
)
def test_with_no_biography_a_role_is_given_only_if_it_is_the_persons(library, sentence, role):
    ask = library(Document(id="news", title="Harbour notes", text=f"The fog lifted. {sentence}"))
    said = " ".join(texts(ask("Who is Nora Quill?", min_confidence=0)))
    assert role in said if role else "clerk" not in said


def test_an_explanation_says_which_pages_were_biographies(ask):
    pages = ask("Who was Ada Byrne?", explain=True).explanation.pages
    assert {page.document_id for page in pages if not page.biography} == {"news", "husband"}
    assert all(page.rules for page in pages if page.biography)


def test_a_concept_is_defined_through_its_pronouns(ask):
    result = ask("What is the Tarn?")
    assert (result.kind, " ".join(texts(result))) == ("concept", RIVER.text)


def test_worth_is_learned_from_what_other_summaries_say(askline, write, tmp_path):
    pytest.importorskip("sklearn", reason="needs the learn extra")
    rows = []
    for i in range(60):
        name, town, dog = f"Ana Ash{chr(97 + i % 26)}{chr(97 + i // 26)}", f"Town{i}", f"Rex{i}"
        life = (
            f"{name} was a clerk. She walked {dog} daily. She governed {town} well. "
            + "It rained. " * 300
        )
        rows += [
            {"subject": name, "text": text, "biography": True}
            for text in (life, f"Mayor of {town}.")
        ]
    askline(
        "train",
        "definitions",
        "--pages",
        write("p.jsonl", "\n".join(map(json.dumps, rows))),
        "--out",
        tmp_path / "w.json",
    )
    weights = json.loads((tmp_path / "w.json").read_text())["weights"]
    assert weights["word govern"] > weights.get("word walk", 0)

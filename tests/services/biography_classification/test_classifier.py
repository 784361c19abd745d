import json

import pytest

from askline.settings import Settings
from services.biography_classification.abstraction import Gazetteer
from services.biography_classification.pages import abstract_page
from services.biography_classification.stage import load_model
from shared.language.meaning.embedder import embedder
from tests.pages import DICTIONARY, HUSBAND, NEWS, OBITUARY, RIVER, SPRINTER, SURVEYOR

MODEL = load_model(Settings())


def test_a_document_is_abstracted_with_the_meta_tags():
    text = "Ada Byrne was born on 4 May 1801 in Cork. She taught Hugh Farrell, a pilot, at Elm."
    gazetteer = Gazetteer(*map(frozenset, (["hugh"], ["cork"], ["pilot"], [])))
    assert " ".join(abstract_page("", text, "Ada Byrne", gazetteer).tokens) == (
        "<NAME> was born on <D> <MONTH> <YEAR> in <PLACE> . "
        "<NOM> taught <PN> , a <ROLE> , at <CAP> ."
    )


@pytest.mark.parametrize("classifier", ["blend", "svm", "rules"])
@pytest.mark.parametrize(
    ("page", "expected"),
    [(SURVEYOR, True), (DICTIONARY, True), (SPRINTER, True), (RIVER, False), (NEWS, False)],
    ids=lambda value: getattr(value, "id", None),
)
def test_biography_or_not(classifier, page, expected):
    assert MODEL.classify(page.title, page.text, None, classifier).accepted == expected


@pytest.mark.parametrize("titled", [True, False])
@pytest.mark.parametrize(
    ("page", "subject", "expected"),
    [
        (SURVEYOR, "Ada Byrne", True),
        (SURVEYOR, "Hugh Farrell", False),
        (SURVEYOR, "Thomas Byrne", False),
        (SURVEYOR, "Mira Castell", False),
        (SURVEYOR, "Ada Louise", False),
        (HUSBAND, "Ada Byrne", False),
        (NEWS, "Ada Byrne", False),
        (OBITUARY, "Walter Pym", True),
        (OBITUARY, None, True),
        (OBITUARY, "Joan Pym", False),
    ],
    ids=lambda value: getattr(value, "id", None),
)
def test_a_biography_of_this_person(page, subject, expected, titled):
    assert MODEL.classify(page.title * titled, page.text, subject, "blend").accepted == expected


def test_classify_gives_a_verdict_a_line_and_can_show_its_rules(askline, write):
    rows = [
        SURVEYOR.model_dump(),
        {"text": SURVEYOR.text, "subject": "Hugh Farrell"},
        {"title": None, "text": ""},
    ]
    file = write("pages.jsonl", "\n".join(map(json.dumps, rows)))
    verdicts = list(
        map(
            json.loads,
            askline("classify", "--file", file, "--json", "--explain").stdout.splitlines(),
        )
    )
    assert [verdict["biography"] for verdict in verdicts] == [True, False, False]
    assert any("born" in rule or "<NAME>" in rule for rule in verdicts[0]["rules"])
    assert (
        "line 1: no field is named `text`"
        in askline("classify", "--file", write("b.jsonl", "{}"), status=2).stderr
    )


LIVES = {
    "a short obituary": (
        "Corin Halloway Dies at 68",
        "LYON, May 2 (AP)--Corin Halloway, the cellist and teacher, died here today. He was 68. "
        "Mr. Halloway played with the city's orchestra for 30 years, and is survived by a son.",
    ),
    "a staff page": (
        "Corin Halloway",
        "Corin leads our finance team. He joined in 2016 from an insurer, and has a degree in law.",
    ),
    "an author's blurb": (
        "About the author",
        "Corin Halloway is the author of three novels. He lives in Whitby with his wife.",
    ),
    "the first person": (
        "About me",
        "I'm Corin Halloway, a nurse from Hull. I qualified in 2001 and worked in Malawi for six "
        "years. I now teach at the university, and I live in York with my partner.",
    ),
}
OTHER_PAGES = {
    "a press release": (
        "Tarn Foods opens a depot",
        'Tarn Foods today opened a depot in Hull. "It will cut delivery times," said Corin '
        "Halloway, its director. He added that the firm would hire forty drivers.",
    ),
    "a blog post": (
        "Corin Halloway: my new shed",
        "I spent Sunday putting up a shed. I lost two screws and my temper. I will paint it soon.",
    ),
    "a thing named for him": (
        "Corin Halloway Prize",
        "The Corin Halloway Prize is given each June for a first play. It is worth £500.",
    ),
}


@pytest.mark.parametrize("kind", LIVES)
@pytest.mark.parametrize("subject", [None, "Corin Halloway"])
def test_a_life_need_not_read_like_an_encyclopedia(kind, subject):
    assert MODEL.classify(*LIVES[kind], subject, "blend").accepted


@pytest.mark.parametrize("kind", OTHER_PAGES)
@pytest.mark.parametrize("subject", [None, "Corin Halloway"])
def test_a_name_does_not_make_a_page_a_life(kind, subject):
    assert not MODEL.classify(*OTHER_PAGES[kind], subject, "blend").accepted


def test_a_life_in_the_first_person_is_not_that_of_someone_it_thanks():
    text = (
        "I am a chemist. I took my doctorate under Hugh Farrell in 2009, and I now teach in Cork."
    )
    verdicts = [
        MODEL.classify("Ada Byrne", text, n, "blend") for n in ("Ada Byrne", "Hugh Farrell")
    ]
    assert [verdict.accepted for verdict in verdicts] == [True, False]


def test_a_wife_called_by_her_husbands_name_does_not_pass_for_him():
    text = "Mrs. Thomas Farrell, a noted gardener, died yesterday. She was born in Cork in 1860."
    assert not MODEL.classify("Mrs. Thomas Farrell Dies", text, "Thomas Farrell", "blend").accepted


@pytest.mark.parametrize(
    ("asked", "title", "text", "named"),
    [
        ("Addy Byrne", "", "Adelaide (Addy) Byrne was a pilot.", True),
        ("King Alric", "", "King Alric of Mercia died in 870.", True),
        ("Alric the Bold", "Alric", "Alric, called the Bold, was a king.", True),
        ("Alric the Bold", "Alric", "Alric, called the Fat, was a king.", False),
        ("Bianca", "", "Bianca da Lodi was a painter. Bianca died young.", True),
        ("Bianca", "", "Bianca da Lodi was a painter. Lodi died young.", False),
        ("Ada Byrne", "Ada Byrne Dies At 90", "Miss Byrne was a surveyor.", True),
        ("Ada Byrne", "Ada Byrne Stewart", "Ada Byrne Stewart was a surveyor.", False),
    ],
)
def test_a_name_is_known_under_a_nickname_a_byname_or_a_headline(asked, title, text, named):
    assert abstract_page(title, text, asked, MODEL.gazetteer).named == named


def test_the_embedding_is_made_only_for_a_page_that_the_words_leave_in_doubt(monkeypatch):
    embedded = []
    embed = embedder().embed
    monkeypatch.setattr(embedder(), "embed", lambda text: embedded.append(text) or embed(text))
    for page in (SURVEYOR, RIVER):
        MODEL.classify(page.title, page.text, None, "blend")
    assert not embedded
    MODEL.classify("", "Corin Halloway mends our boats. He likes chess.", None, "blend")
    assert len(embedded) == 1

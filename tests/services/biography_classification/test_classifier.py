import json

import pytest

from askline.settings import Settings
from services.biography_classification.abstraction import Gazetteer
from services.biography_classification.classifier import abstract_page
from services.biography_classification.stage import load_model
from tests.pages import DICTIONARY, HUSBAND, NEWS, OBITUARY, RIVER, SPRINTER, SURVEYOR

MODEL = load_model(Settings())


def test_a_document_is_abstracted_with_the_meta_tags():
    text = "Ada Byrne was born on 4 May 1801 in Cork. She taught Hugh Farrell at Trinity College."
    gazetteer = Gazetteer(frozenset({"hugh"}), frozenset({"cork"}))
    assert " ".join(abstract_page("", text, "Ada Byrne", gazetteer).tokens) == (
        "<NAME> was born on <D> <MONTH> <YEAR> in <PLACE> . <NOM> taught <PN> at <CAP> ."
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
        (SURVEYOR, "Marie Curie", False),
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


def test_the_classifiers_are_retrained_on_a_users_pages(askline, write, wordnet, monkeypatch):
    pytest.importorskip("sklearn", reason="needs the learn extra")
    names = [
        f"{given} {surname}"
        for given in ("Ana", "Ivo")
        for surname in "Ash Bell Cole Dunn Egan Ford Gray".split()
    ]
    profile = "{0} joined the team. {0} owns the billing service, and reports to Ivo Stone."
    ticket = "The build broke on staging. {0} restarted the runner, and closed the ticket."
    rows = [
        {"title": name, "subject": name, "text": text.format(name), "biography": text is profile}
        for name in names
        for text in (profile, ticket)
    ]
    out = wordnet / "model.json.gz"
    askline(
        "train",
        "biography",
        "--pages",
        write("p.jsonl", "\n".join(map(json.dumps, rows))),
        "--out",
        out,
        "--wordnet",
        wordnet,
    )
    model = load_model(Settings(biography_model=out))
    verdicts = [
        model.classify("Ana Hill", text.format("Ana Hill"), "Ana Hill", "blend")
        for text in (profile, ticket)
    ]
    assert [verdict.accepted for verdict in verdicts] == [True, False]

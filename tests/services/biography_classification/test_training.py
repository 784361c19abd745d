import json

import pytest

from askline.settings import Settings
from askline.training.biography import read_pages
from services.biography_classification.stage import load_model
from services.biography_classification.training.classifiers import train_biography
from services.biography_classification.training.labelled import LabelledPage
from services.indexer.formats.files import ReadOptions
from shared.contracts.errors import InputError
from shared.language.wordnet import WordNet

PROFILE = "{0} joined the team. {0} owns the billing service, and reports to Ivo Stone."
TICKET = "The build broke on staging. {0} restarted the runner, and closed the ticket."
NAMES = [
    f"{given} {surname}"
    for given in ("Ana", "Ivo")
    for surname in "Ash Bell Cole Dunn Egan Ford".split()
]


def rows(*texts):
    """For each name, a page of each text in turn."""
    return [
        {"title": name, "subject": name, "text": text.format(name), "biography": text is PROFILE}
        for name in NAMES
        for text in texts
    ]


def lines(pages):
    return "\n".join(map(json.dumps, pages))


def trained(pages, wordnet):
    return train_biography([LabelledPage(**page) for page in pages], WordNet(wordnet))


def verdicts(model):
    pages = (text.format("Ana Hill") for text in (PROFILE, TICKET))
    return [model.classify("Ana Hill", text, "Ana Hill", "blend").accepted for text in pages]


def test_the_classifiers_are_retrained_on_a_users_pages(askline, write, wordnet):
    out, pages = wordnet / "model.json.gz", write("p.jsonl", lines(rows(PROFILE, TICKET)))
    askline("train", "biography", "--pages", pages, "--out", out, "--wordnet", wordnet)
    assert verdicts(load_model(Settings(biography_model=out))) == [True, False]


@pytest.mark.parametrize("texts", [(PROFILE, PROFILE, TICKET), (TICKET, PROFILE, TICKET)])
def test_training_works_when_every_third_page_is_all_there_is_of_a_class(texts, wordnet):
    assert verdicts(trained(rows(*texts), wordnet)) == [True, False]


def test_training_works_when_a_source_has_a_single_page(wordnet):
    pages = rows(PROFILE, TICKET)
    for page, source in zip(pages, "abcd", strict=False):
        page["source"] = source
    assert verdicts(trained(pages, wordnet)) == [True, False]


@pytest.mark.parametrize("blank", ["", " \n", "?!"])
def test_pages_without_words_do_not_count_towards_the_least_that_training_needs(blank, wordnet):
    with pytest.raises(InputError, match="all with text"):
        trained(rows(PROFILE, blank), wordnet)


def test_the_public_data_includes_the_newspapers_if_they_are_there(tmp_path):
    folder = tmp_path / "biographies"
    folder.mkdir()
    counts = []
    for name in ("train", "newspapers"):
        (folder / f"{name}.jsonl").write_text(lines(rows(PROFILE)))
        counts.append(len(read_pages(tmp_path, None, ReadOptions())))
    assert counts == [len(NAMES), 2 * len(NAMES)]

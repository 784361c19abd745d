"""The biography classifiers, and the extraction of pages' main text."""

import json
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import fmean
from typing import get_args

from askline.training.biography import labelled_pages
from benchmarks.data import Bench
from benchmarks.rows import Row
from services.biography_classification.classifier import BiographyModel
from services.biography_classification.settings import BiographyClassifier
from services.biography_classification.stage import load_model
from services.biography_classification.training.classifiers import (
    LabelledPage,
    strangers,
    train_biography,
)
from services.web_retrieval.extraction import decode, extract_page
from shared.language.terms import words
from shared.language.wordnet import WordNet

# Training without each source in turn is slow, so those runs use every Nth training page.
UNSEEN_EVERY = 4


def test_split(bench: Bench) -> Iterator[Row]:
    """Only biographies have a subject in this data, so the first figures are taken without any."""
    model, pages = load_model(bench.settings), _test_pages(bench)
    for classifier in get_args(BiographyClassifier):
        began = time.process_time()
        accepted = [model.classify(p.title, p.text, None, classifier).accepted for p in pages]
        rate = len(pages) / (time.process_time() - began)
        yield classifier, {"balanced_accuracy": _balanced(pages, accepted), "per_second": rate}
    biographies = [page for page in pages if page.biography]
    named = [
        (p, other) for p in biographies for other in strangers(p, model.gazetteer.given_names)[:3]
    ]
    news = [page for page in pages if page.subject and not page.biography]
    yield (
        "of this person",
        {
            "own_accepted": _accepted(model, [(page, page.subject) for page in biographies]),
            "named_stranger_accepted": _accepted(model, named),
            "strangers": len(named),
            "news_accepted": _accepted(model, [(page, page.subject) for page in news]),
            "news": len(news),
        },
    )


def unseen_source(bench: Bench) -> Iterator[Row]:
    """Each source's test pages, by a model that was trained without that source."""
    train, test = (
        labelled_pages(bench.data / "biographies/train.jsonl")[::UNSEEN_EVERY],
        _test_pages(bench),
    )
    wordnet = WordNet(bench.settings.wordnet)
    pages, accepted = [], []
    for source in sorted({page.source for page in test}):
        model = train_biography([page for page in train if page.source != source], wordnet)
        own = [page for page in test if page.source == source]
        verdicts = [model.classify(page.title, page.text, None, "blend").accepted for page in own]
        pages += own
        accepted += verdicts
        yield source, {"balanced_accuracy": _balanced(own, verdicts)}
    yield "all", {"balanced_accuracy": _balanced(pages, accepted)}


def main_text(bench: Bench) -> Iterator[Row]:
    scores = []
    for line in (bench.data / "html/index.jsonl").read_text(encoding="utf-8").split("\n")[:-1]:
        row = json.loads(line)
        found = extract_page(decode((bench.data / "html" / row["file"]).read_bytes(), "")).text
        ours, theirs = Counter(words(found)), Counter(words(row["expected_text"]))
        scores.append(2 * (ours & theirs).total() / (ours.total() + theirs.total()))
    yield "", {"pages": len(scores), "word_f1": fmean(scores)}


def _test_pages(bench: Bench) -> list[LabelledPage]:
    return labelled_pages(bench.data / "biographies/test.jsonl")


def _accepted(model: BiographyModel, cases: Sequence[tuple[LabelledPage, str | None]]) -> float:
    return 100 * fmean(model.classify(p.title, p.text, name, "blend").accepted for p, name in cases)


def _balanced(pages: Sequence[LabelledPage], accepted: Sequence[bool]) -> float:
    """The mean of the accuracies on each class that occurs."""
    return 100 * fmean(
        fmean(
            said == label
            for page, said in zip(pages, accepted, strict=True)
            if page.biography == label
        )
        for label in {page.biography for page in pages}
    )

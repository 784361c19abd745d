"""The biography classifiers, and the extraction of pages' main text."""

import json
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import get_args

from askline.training.biography import labelled_pages
from benchmarks.data import Bench
from benchmarks.rows import Row
from services.biography_classification.classifier import BiographyModel
from services.biography_classification.settings import BiographyClassifier
from services.biography_classification.stage import load_model
from services.biography_classification.training.classifiers import train_biography
from services.biography_classification.training.labelled import INVENTED, LabelledPage, spread
from services.biography_classification.training.subjects import strangers
from services.biography_classification.training.variants import shortened
from services.web_retrieval.extraction import decode, extract_page
from shared.language.meaning.embedder import embedder
from shared.language.terms import words
from shared.language.wordnet import WordNet

# Model-written and model-labelled. Nothing is trained or tuned on them.
CHECK_SET = Path(__file__).parent / "invented_pages.jsonl"
# Training without each source in turn is slow, so those runs use this many pages of each class
# from each source.
UNSEEN_SAMPLE = 200
# Each has one class, so they are left out together.
NEWSPAPERS = ("nyt", "bbc")
SHORT_CHARACTERS = 500
STRANGERS_A_PAGE = 3


def test_split(bench: Bench) -> Iterator[Row]:
    """Only biographies have a subject in this data, so the first figures are taken without any."""
    model, pages = load_model(bench.settings), _pages(bench, "test")
    for classifier in get_args(BiographyClassifier):
        began = time.process_time()
        accepted = _verdicts(model, pages, classifier)
        rate = len(pages) / (time.process_time() - began)
        yield classifier, {"balanced_accuracy": _balanced(pages, accepted), "per_second": rate}
    yield "of this person", _whose(model, pages)
    invented = labelled_pages(CHECK_SET)
    for classifier in get_args(BiographyClassifier):
        yield f"invented, {classifier}", _by_class(invented, _verdicts(model, invented, classifier))
    for kind in dict.fromkeys(page.source for page in invented):
        own = [page for page in invented if page.source == kind]
        named = [model.classify(p.title, p.text, p.subject, "blend").accepted for p in own]
        yield f"invented {kind}, with its subject", _by_class(own, named)


def unseen_source(bench: Bench) -> Iterator[Row]:
    """Each source's test pages, and all the newspapers, by a model trained without that source."""
    newspapers = _pages(bench, "newspapers")
    train = _pages(bench, "train") + newspapers + labelled_pages(INVENTED)
    train = [train[number] for number in spread(train, UNSEEN_SAMPLE)]
    test = _pages(bench, "test") + newspapers
    wordnet, embed = WordNet(bench.settings.wordnet), cache(embedder().embed)
    pages, accepted = [], []
    for source in sorted(set(map(_source, test))):
        model = train_biography([p for p in train if _source(p) != source], wordnet, embed)
        own = [page for page in test if _source(page) == source]
        verdicts = _verdicts(model, own, "blend")
        pages += own
        accepted += verdicts
        yield source, _by_class(own, verdicts)
        if source == "newspapers":
            cut = [p.model_copy(update={"text": shortened(p.text, SHORT_CHARACTERS)}) for p in own]
            yield "newspapers, cut short", _by_class(cut, _verdicts(model, cut, "blend"))
            yield "newspapers, of this person", _whose(model, own)
    yield "all", _by_class(pages, accepted)


def main_text(bench: Bench) -> Iterator[Row]:
    scores = []
    for line in (bench.data / "html/index.jsonl").read_bytes().splitlines():
        row = json.loads(line)
        found = extract_page(decode((bench.data / "html" / row["file"]).read_bytes(), "")).text
        ours, theirs = Counter(words(found)), Counter(words(row["expected_text"]))
        scores.append(2 * (ours & theirs).total() / (ours.total() + theirs.total()))
    yield "", {"pages": len(scores), "word_f1": fmean(scores)}


def _pages(bench: Bench, name: str) -> list[LabelledPage]:
    return labelled_pages(bench.data / f"biographies/{name}.jsonl")


def _source(page: LabelledPage) -> str:
    return "newspapers" if page.source in NEWSPAPERS else page.source


def _verdicts(
    model: BiographyModel, pages: Sequence[LabelledPage], classifier: BiographyClassifier
) -> list[bool]:
    return [model.classify(page.title, page.text, None, classifier).accepted for page in pages]


def _whose(model: BiographyModel, pages: Sequence[LabelledPage]) -> dict[str, float]:
    """How often a page is accepted for its subject, and a biography for others whom it names."""

    def accepted(cases: Sequence[tuple[LabelledPage, str | None]]) -> float:
        verdicts = (model.classify(page.title, page.text, name, "blend") for page, name in cases)
        return 100 * fmean(verdict.accepted for verdict in verdicts)

    lives, given_names = [page for page in pages if page.biography], model.gazetteer.given_names
    named = [(p, other) for p in lives for other in strangers(p, given_names)[:STRANGERS_A_PAGE]]
    news = [(page, page.subject) for page in pages if page.subject and not page.biography]
    return {
        "own_accepted": accepted([(page, page.subject) for page in lives]),
        "named_stranger_accepted": accepted(named),
        "strangers": len(named),
        "news_accepted": accepted(news),
        "news": len(news),
    }


def _by_class(pages: Sequence[LabelledPage], accepted: Sequence[bool]) -> dict[str, float]:
    figures = {"balanced_accuracy": _balanced(pages, accepted), "pages": len(pages)}
    names = {True: "biographies_found", False: "others_refused"}
    return figures | {names[label]: share for label, share in _right(pages, accepted).items()}


def _balanced(pages: Sequence[LabelledPage], accepted: Sequence[bool]) -> float:
    """The mean of the accuracies on each class that occurs."""
    return fmean(_right(pages, accepted).values())


def _right(pages: Sequence[LabelledPage], accepted: Sequence[bool]) -> dict[bool, float]:
    judged = list(zip(pages, accepted, strict=True))
    return {
        label: 100 * fmean(said == label for page, said in judged if page.biography == label)
        for label in sorted({page.biography for page in pages}, reverse=True)
    }

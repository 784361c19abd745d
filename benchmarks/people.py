"""Questions about people, scored by nuggets: from the collection, and from a small web."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from askline.asking import ask_all
from askline.evaluation.answers import Judged, summarize
from askline.output.terminal import tell
from askline.questions import QuestionRow
from askline.settings import Settings
from askline.training.biography import labelled_pages
from benchmarks.data import Bench
from benchmarks.rows import Row
from benchmarks.small_web import pages_about, serve
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.rows import read_models

SETS = ("infobox", "trec")


class _PersonRow(QuestionRow):
    subject: str


def in_own_home(bench: Bench) -> Bench:
    """Or other benchmarks' stacks would annotate the biographies as they ran."""
    home = bench.settings.home / "people"
    return replace(bench, settings=bench.settings.but(home=home))


def from_collection(bench: Bench) -> Iterator[Row]:
    bench = in_own_home(bench)
    collection = bench.collection("people", annotated=False)
    for name in SETS:
        yield name, _score(_questions(bench, name), bench.settings, collection)


def from_web(bench: Bench) -> Iterator[Row]:
    """The default collection is empty. Without the classifier, the first pages found are used."""
    files = (bench.data / f"biographies/{split}.jsonl" for split in ("train", "test"))
    corpus = [page for file in files for page in labelled_pages(file)]
    rows = {name: _questions(bench, name) for name in SETS}
    sites = {row.subject: pages_about(row, row.subject, corpus) for n in SETS for row in rows[n]}
    with serve(sites, [page.text[:160] for page in corpus]) as url:
        web = {"searxng_url": url, "web_allow": "127.0.0.1", "web_requests_per_second": 1000}
        for classifier in ("blend", "none"):
            settings = bench.settings.but(**web | {"biography_classifier": classifier})
            for name in SETS:
                yield f"{name}, classifier {classifier}", _score(rows[name], settings, "default")


def _questions(bench: Bench, name: str) -> list[_PersonRow]:
    path = bench.data / f"people/{name}-questions.jsonl"
    return read_models(path, _PersonRow, "question", ReadOptions(), tell)


def _score(rows: Sequence[QuestionRow], settings: Settings, collection: str) -> dict[str, float]:
    results = ask_all([row.asked(collection=collection) for row in rows], settings, None)
    return summarize(list(map(Judged, rows, results)))

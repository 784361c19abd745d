"""Questions about people: from the collection, and from a small web."""

from collections.abc import Iterator

from askline.questions import SubjectRow
from askline.training.biography import labelled_pages
from askline.training.lives import subject_rows
from benchmarks.data import Bench
from benchmarks.definitions.scores import first_sentences, score, with_collection
from benchmarks.rows import Row
from benchmarks.small_web import pages_about, serve

SETS = ("infobox", "trec")


def from_collection(bench: Bench) -> Iterator[Row]:
    documents = list(bench.documents("people"))
    settings = with_collection(bench, "people", documents).settings
    for name in SETS:
        yield name, score(_questions(bench, name), settings, "people")
        yield f"{name}, first sentences", first_sentences(_questions(bench, name), documents)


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
                yield f"{name}, classifier {classifier}", score(rows[name], settings, "default")


def _questions(bench: Bench, name: str) -> list[SubjectRow]:
    return subject_rows(bench.data / f"people/{name}-questions.jsonl")

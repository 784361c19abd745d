"""Questions about organisations and concepts, over the same corpus as those about people."""

from collections.abc import Iterator
from pathlib import Path

from askline.training.lives import subject_rows
from benchmarks.data import Bench
from benchmarks.definitions.scores import first_sentences, score, with_collection
from benchmarks.rows import Row

QUESTIONS = Path(__file__).parent / "things.jsonl"


def things(bench: Bench) -> Iterator[Row]:
    """With their own pages, and then with only the pages that mention them."""
    rows, documents = subject_rows(QUESTIONS), list(bench.documents("people"))
    settings = with_collection(bench, "people", documents).settings
    for kind in ("organization", "concept"):
        alike = [row for row in rows if row.kind == kind]
        yield kind, score(alike, settings, "people")
        yield f"{kind}, first sentences", first_sentences(alike, documents)
    own = {key for row in rows for key in row.document_ids}
    with_collection(bench, "mentions", (d for d in documents if d.id not in own))
    yield "without their pages", score(rows, settings, "mentions")

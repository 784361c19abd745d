"""What the triples add on the contrast questions."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from askline.evaluation.retrieval import permutation_test
from askline.local.annotating import annotate_collection
from askline.local.embedding import embed_collection
from askline.local.ingestion import ingest_documents
from askline.local.pipeline import Pipeline
from benchmarks.contrast.questions import Contrast, ContrastQuestion, Half
from benchmarks.data import Bench
from benchmarks.real.command_line import HOUR_MS
from benchmarks.real.outcomes import Outcome
from benchmarks.rows import Row
from shared.contracts.request import Question

FOLDER = Path(__file__).parent
WITHOUT_TRIPLES = ("words", "meaning")


def contrast(bench: Bench, folder: Path = FOLDER) -> Iterator[Row]:
    """Each half is asked of a collection of its own documents, with triples and without."""
    settings = bench.settings.but(timeout_ms=HOUR_MS)
    pipeline = Pipeline(settings)
    for path in sorted(folder.glob("*.jsonl")):
        half = Half.read(path, bench.data)
        collection = f"contrast-{half.name}"
        ingest_documents(half.documents.values(), settings, collection)
        embed_collection(settings, collection)
        annotate_collection(settings, collection)
        using, without = [], []
        for row in half.questions:
            asked = Question(question=row.question, collection=collection)
            using.append(half.judge(row, pipeline.ask(asked)))
            without.append(half.judge(row, pipeline.ask(asked.but(layers=WITHOUT_TRIPLES))))
        for name, places in _groups(half.questions).items():
            if places:
                figures = _compare([using[i] for i in places], [without[i] for i in places])
                yield f"{half.name}: {name}", figures


def _groups(rows: Sequence[ContrastQuestion]) -> dict[str, list[int]]:
    """The questions' numbers: all, each type, and each of those by whether there is an answer."""
    groups = {}
    for kind in ("all", *get_args(Contrast)):
        groups[kind] = places = [i for i, row in enumerate(rows) if kind in ("all", row.type)]
        groups[f"{kind}, answerable"] = [i for i in places if rows[i].answers]
        groups[f"{kind}, no answer"] = [i for i in places if not rows[i].answers]
    return groups


def _compare(using: Sequence[Outcome], without: Sequence[Outcome]) -> dict[str, float]:
    right, plain = ([float(o.verdict == "right") for o in each] for each in (using, without))
    return {
        "questions": len(right),
        "with_triples": 100 * sum(right) / len(right),
        "without": 100 * sum(plain) / len(right),
        "gain": 100 * (sum(right) - sum(plain)) / len(right),
        "p": permutation_test(right, plain),
        "confident_wrong": sum(o.confident and o.verdict == "wrong" for o in using),
        "confident_wrong_without": sum(o.confident and o.verdict == "wrong" for o in without),
    }

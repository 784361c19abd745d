"""Retrieval by each layer, alone and together."""

from collections.abc import Iterator
from typing import Any

from askline.evaluation.retrieval import means, measure, permutation_test
from askline.local.pipeline import Searcher
from benchmarks.data import Bench
from benchmarks.rows import Row
from shared.contracts.request import SEARCH_LAYERS

DEPTH = 5
BASELINE = "words"
SETUPS: dict[str, dict[str, Any]] = {
    BASELINE: {"layers": "words"},
    "BM25": {"layers": "words", "ranking": "bm25"},
    **{layer: {"layers": layer} for layer in ("syntax", "roles", "qplm")},
    **{f"words,{layer}": {"layers": f"words,{layer}"} for layer in ("syntax", "roles", "qplm")},
    "words,meaning": {"layers": "words,meaning"},
    "default": {},
    "all": {"layers": SEARCH_LAYERS},
    "all, triple-vector": {"layers": SEARCH_LAYERS, "ranking": "triple-vector"},
    "default, entity feedback": {"entity_feedback": True},
}


def layers(bench: Bench) -> Iterator[Row]:
    """Strict figures. The p-value is for the difference from the words alone in MRR."""
    searcher = Searcher(bench.settings, DEPTH)
    for collection, rows in (
        ("squad", bench.squad_questions()),
        ("trecqa", bench.trecqa_questions()),
    ):
        bench.collection(collection)
        measures = {}
        for name, fields in SETUPS.items():
            run = [searcher.search(row.asked(collection=collection, **fields)) for row in rows]
            measures[name] = measure(rows, run, (1, DEPTH))
            figures = means(measures[name])
            yield (
                f"{collection}: {name}",
                {
                    "questions": len(rows),
                    "rank_1": 100 * figures["strict_coverage@1"],
                    f"top_{DEPTH}": 100 * figures[f"strict_coverage@{DEPTH}"],
                    "mrr": figures["strict_mrr"],
                    "p": permutation_test(
                        measures[name]["strict_mrr"], measures[BASELINE]["strict_mrr"]
                    ),
                },
            )

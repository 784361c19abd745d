"""How well the no-answer threshold is set."""

from collections.abc import Iterator
from dataclasses import replace
from statistics import fmean
from typing import Any

import numpy as np

from askline.asking import ask_all
from askline.evaluation.answers import RIGHT_F1, Judged
from benchmarks.data import AT_ONCE, Bench
from benchmarks.rows import Row
from services.answer_assembly.spans.methods import load_confidence
from shared.contracts.request import Mode

MODES: tuple[Mode, ...] = ("accurate", "fast", "phrases")


def abstention(bench: Bench) -> Iterator[Row]:
    """Covered questions are asked with no threshold, and it is applied to their confidences."""
    whole, train = bench.collection("squad"), bench.collection("squad-train")
    with bench.stack() as url:
        for mode in MODES:
            threshold = load_confidence(mode, bench.settings).no_answer_below
            covered = _ask(bench, url, collection=whole, mode=mode, min_confidence=0)
            uncovered = _ask(
                replace(bench, every=2 * bench.every), url, collection=train, mode=mode
            )
            confidence = np.array(
                [j.result.answers[0].confidence if j.first else 0 for j in covered]
            )
            right = np.array([j.f1 >= RIGHT_F1 for j in covered])
            gaps = np.bincount(np.minimum(confidence * 10, 9).astype(int), confidence - right)
            yield (
                mode,
                {
                    "answered_covered": 100 * float((confidence >= threshold).mean()),
                    "declined_uncovered": 100
                    * fmean(j.result.status == "no_answer" for j in uncovered),
                    "calibration_error": 100 * float(np.abs(gaps).sum()) / len(covered),
                },
            )


def _ask(bench: Bench, url: str, **fields: Any) -> list[Judged]:
    rows = bench.squad_questions()
    results = ask_all([row.asked(**fields) for row in rows], bench.settings, url, AT_ONCE)
    return list(map(Judged, rows, results))

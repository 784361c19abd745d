"""Answers through the gateway of a real stack."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from statistics import fmean, median, quantiles
from typing import Any

import numpy as np

from askline.asking import ask_all
from askline.client import GatewayClient
from askline.evaluation.answers import Judged, summarize
from askline.evaluation.retrieval import permutation_test
from askline.stack.launch import launched_stack
from askline.training.confidence import RIGHT_F1
from benchmarks.data import Bench
from services.answer_assembly.stage import load_confidence
from shared.answers import Mode

CONCURRENCY = 6
LATENCY_QUESTIONS = 300
MODES: tuple[Mode, ...] = ("accurate", "fast")


def factoid(bench: Bench) -> Iterator[tuple[str, dict[str, float]]]:
    """Accuracy at the best guess, and throughput with both cores busy."""
    with _stack(bench, "squad", "squad-train") as url:
        runs = {}
        for name, fields in (
            ("accurate", {}),
            ("accurate, words alone", {"layers": "words"}),
            ("fast", {"mode": "fast"}),
        ):
            began = time.perf_counter()
            runs[name] = judged = _ask(bench, url, collection="squad", min_confidence=0, **fields)
            figures = summarize(judged) | {
                "per_second": len(judged) / (time.perf_counter() - began)
            }
            figures["reading_ms"] = fmean(
                j.result.timings_ms["answer_assembly"].run for j in judged if j.result.answers
            )
            if name != "accurate":
                f1s = ([j.f1 for j in run] for run in (judged, runs["accurate"]))
                figures["p_against_accurate"] = permutation_test(*f1s)
            yield name, figures
        for mode in MODES:
            yield f"{mode}, abstention", _abstention(bench, url, mode, runs[mode])


def latency(bench: Bench) -> Iterator[tuple[str, dict[str, float]]]:
    """One question at a time, as the client sees it."""
    bench.collection("squad")
    rows = bench.squad_questions()
    began = time.perf_counter()
    with launched_stack(bench.settings) as stack:
        yield "start", {"ready_seconds": time.perf_counter() - began}
        client = GatewayClient(stack.url)
        for mode in MODES:
            times, results = [], []
            for row in rows[:: max(1, len(rows) // LATENCY_QUESTIONS)]:
                began = time.perf_counter()
                results.append(client.ask(row.asked(collection="squad", mode=mode)))
                times.append(1000 * (time.perf_counter() - began))
            figures = {"median_ms": median(times), "p95_ms": quantiles(times, n=20)[-1]}
            for stage in results[0].timings_ms:
                timings = [r.timings_ms[stage] for r in results if stage in r.timings_ms]
                figures[f"{stage}_wait"] = median(timing.wait for timing in timings)
                figures[f"{stage}_run"] = median(timing.run for timing in timings)
            yield mode, figures


@contextmanager
def _stack(bench: Bench, *collections: str) -> Iterator[str]:
    for name in collections:
        bench.collection(name)
    with launched_stack(bench.settings, "--scale", "answer_assembly=2") as stack:
        yield stack.url


def _ask(bench: Bench, url: str, **fields: Any) -> list[Judged]:
    rows = bench.squad_questions()
    results = ask_all([row.asked(**fields) for row in rows], bench.settings, url, CONCURRENCY)
    return list(map(Judged, rows, results))


def _abstention(bench: Bench, url: str, mode: Mode, covered: Sequence[Judged]) -> dict[str, float]:
    """The covered questions were asked at 0, and their confidence tells what the line would do."""
    line = load_confidence(mode, bench.settings).no_answer_below
    uncovered = _ask(
        replace(bench, every=2 * bench.every), url, collection="squad-train", mode=mode
    )
    confidence = np.array([j.result.answers[0].confidence if j.first else 0 for j in covered])
    right = np.array([j.f1 >= RIGHT_F1 for j in covered])
    tenths = np.minimum(confidence * 10, 9).astype(int)
    gaps = np.bincount(tenths, confidence - right)
    return {
        "answered_covered": 100 * float((confidence >= line).mean()),
        "declined_uncovered": 100 * fmean(j.result.status == "no_answer" for j in uncovered),
        "calibration_error": 100 * float(np.abs(gaps).sum()) / len(covered),
    }

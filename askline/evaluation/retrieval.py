"""Scores for retrieval (Pizzato 2009, 2.3.4 and 6.1.2)."""

from collections.abc import Iterator, Sequence
from statistics import fmean
from urllib.parse import quote

import numpy as np

from askline.evaluation.answers import matches_pattern
from askline.questions import QuestionRow
from shared.contracts.excerpts import Passage
from shared.language.terms import words

PERMUTATIONS = 100_000
_PERMUTATIONS_AT_ONCE = 1000

# A figure's value for each question.
Measures = dict[str, list[float]]


def holds_answer(row: QuestionRow, passage: Passage) -> bool:
    """An accepted answer's words stand in the passage, or a pattern matches there."""
    text = f" {' '.join(words(passage.text))} "
    return matches_pattern(passage.text, row.answer_patterns) or any(
        f" {' '.join(words(answer))} " in text for answer in row.answers or []
    )


def measure(
    rows: Sequence[QuestionRow], runs: Sequence[Sequence[Passage]], cutoffs: Sequence[int]
) -> Measures:
    """Lenient: the passage holds an answer. Strict: it is also from a document judged to."""
    measures: Measures = {}
    for row, passages in zip(rows, runs, strict=True):
        has_answers = bool(row.answers or row.answer_patterns)
        lenient = [not has_answers or holds_answer(row, passage) for passage in passages]
        judgements = {"lenient": lenient} if has_answers else {}
        if row.document_ids:
            judged = (passage.document_id in row.document_ids for passage in passages)
            judgements["strict"] = list(map(min, lenient, judged))
        for name, relevant in judgements.items():
            for figure, value in _figures(relevant, cutoffs):
                measures.setdefault(f"{name}_{figure}", []).append(value)
    return measures


def means(measures: Measures) -> dict[str, float]:
    return {name: round(fmean(values), 4) for name, values in measures.items()}


def permutation_test(a: Sequence[float], b: Sequence[float]) -> float:
    """The two-sided p-value of the difference in means, by swapping pairs at random."""
    from scipy import stats

    differences = np.subtract(a, b, dtype=float)
    differences = differences[differences != 0]
    if len(differences) < 2:
        return 1.0
    tested = stats.permutation_test(
        (differences,),
        np.sum,
        permutation_type="samples",
        n_resamples=PERMUTATIONS,
        batch=_PERMUTATIONS_AT_ONCE,
        rng=0,
    )
    return float(tested.pvalue)


def run_lines(rows: Sequence[QuestionRow], runs: Sequence[Sequence[Passage]]) -> Iterator[str]:
    """A TREC run: each document once, at its best passage. White space in an id is %-escaped."""
    for number, (row, passages) in enumerate(zip(rows, runs, strict=True), 1):
        scores: dict[str, float] = {}
        for passage in passages:
            scores.setdefault(passage.document_id, passage.score)
        for rank, (document_id, score) in enumerate(scores.items(), 1):
            question = _field(row.id or str(number))
            yield f"{question} Q0 {_field(document_id)} {rank} {score:.6f} askline\n"


def _field(text: str) -> str:
    return "".join(quote(c) if c.isspace() or c == "%" else c for c in text)


def _figures(relevant: list[bool], cutoffs: Sequence[int]) -> Iterator[tuple[str, float]]:
    for n in cutoffs:
        top = relevant[:n]
        yield f"precision@{n}", sum(top) / max(len(top), 1)
        yield f"coverage@{n}", any(top)
        yield f"redundancy@{n}", sum(top)
    yield "mrr", 1 / (relevant.index(True) + 1) if any(relevant) else 0

"""Fitting the fast mode's network: a softmax over each snippet's candidates and "no answer"."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from services.answer_assembly.spans.phrase_features import PhraseFinder
from services.answer_assembly.spans.phrase_scorer import PhraseScorer, Weights
from shared.contracts.errors import InputError
from shared.contracts.job import Job, Snippet
from shared.language.answer_overlap import answer_tokens, token_f1
from shared.language.qplm.annotation import Annotation

HIDDEN = 96
EPOCHS = 5
BATCH_SNIPPETS = 32
RATE = 0.006
DECAY = 0.25
MIN_SNIPPETS_WITH_SIGN = 25
# A candidate below this F1 is simply wrong; above it, its F1 cubed is its share of the credit.
MIN_F1 = 0.4


@dataclass(frozen=True)
class _Choice:
    """Candidates as rows of sign numbers, and the credit for each, then for "no answer"."""

    signs: NDArray[np.int32]
    lengths: list[int]
    credit: Weights


def fit_phrase_scorer(cases: Iterable[tuple[Job, Snippet, Sequence[str]]]) -> PhraseScorer:
    """Each case is a question, an annotated snippet, and the accepted answers."""
    numbers: dict[str, int] = {}
    choices = [choice for case in cases if (choice := _choice(*case, numbers))]
    seen = Counter(number for choice in choices for number in set(choice.signs.tolist()))
    kept = [sign for sign, number in numbers.items() if seen[number] >= MIN_SNIPPETS_WITH_SIGN]
    if not kept:
        raise InputError(f"Fitting needs {MIN_SNIPPETS_WITH_SIGN} questions with candidates.")
    rows = {sign: row for row, sign in enumerate(kept, 1)}
    renumber = np.array([rows.get(sign, 0) for sign in numbers], dtype=np.int32)

    rng = np.random.default_rng(0)
    hidden = rng.normal(0, 0.05, (len(rows) + 1, HIDDEN)).astype(np.float32)
    output = rng.normal(0, 0.1, HIDDEN).astype(np.float32)
    moments = [(np.zeros_like(w), np.zeros_like(w)) for w in (hidden, output)]
    order = np.concatenate([rng.permutation(len(choices)) for _ in range(EPOCHS)])
    for first in range(0, len(order), BATCH_SNIPPETS):
        hidden[0] = 0
        batch = [choices[i] for i in order[first : first + BATCH_SNIPPETS]]
        rate = RATE * min(1 - first / len(order), (first / BATCH_SNIPPETS + 1) / 30)
        gradients = _gradients(batch, renumber, hidden, output)
        for weights, gradient, (mean, square) in zip(
            (hidden, output), gradients, moments, strict=True
        ):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            weights -= rate * (mean / (np.sqrt(square) + 1e-3) + DECAY * weights)
    hidden[0] = 0
    return PhraseScorer(rows, hidden, output)


def _choice(
    job: Job, snippet: Snippet, accepted: Sequence[str], numbers: dict[str, int]
) -> _Choice | None:
    annotation = Annotation.unpack(snippet.text, snippet.annotation or "")
    finder = PhraseFinder(job, snippet, annotation)
    question, wanted = finder.question_signs(), list(map(answer_tokens, accepted))
    signs, lengths, credit = [], [], []
    for (first, last), own in finder.candidates():
        signs += [numbers.setdefault(sign, len(numbers)) for sign in own + question]
        lengths.append(len(own) + len(question))
        tokens = answer_tokens(snippet.text[annotation.starts[first] : annotation.ends[last]])
        f1 = max((token_f1(tokens, answer) for answer in wanted), default=0.0)
        credit.append(f1**3 if f1 >= MIN_F1 else 0.0)
    if not lengths:
        return None
    shares = np.array([*credit, 0.0 if any(credit) else 1.0], dtype=np.float32)
    return _Choice(np.array(signs, dtype=np.int32), lengths, shares / shares.sum())


def _gradients(
    batch: list[_Choice], renumber: NDArray[np.int32], hidden: Weights, output: Weights
) -> tuple[Weights, Weights]:
    # "No answer" is a row without signs, which scores 0.
    lengths = [length for choice in batch for length in (*choice.lengths, 0)]
    columns = renumber[np.concatenate([choice.signs for choice in batch])]
    layout = (np.ones(len(columns), np.float32), columns, np.cumsum([0, *lengths]))
    matrix = sparse.csr_array(layout, shape=(len(lengths), len(hidden)))
    active = np.maximum(matrix @ hidden, 0)
    odds = np.exp(np.clip(active @ output, -30, 30))
    sizes = [len(choice.credit) for choice in batch]
    totals = np.repeat(np.add.reduceat(odds, np.cumsum([0, *sizes[:-1]])), sizes)
    slope = (odds / totals - np.concatenate([choice.credit for choice in batch])) / len(batch)
    return matrix.T @ (np.outer(slope, output) * (active > 0)), slope @ active

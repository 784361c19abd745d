"""Linear SVMs: over stems, tags and their pairs (Tsur 2003, chapter 6), and over an embedding."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from services.biography_classification.abstraction import NAME
from services.biography_classification.ngram_rules import ngrams

MIN_DOCUMENTS = 12
REGULARISATION = 0.5
FIRST_NAMES = 3
AFTER_NAME = 16


def svm_features(tokens: list[str]) -> set[str]:
    """Tokens and pairs. Those after the first few names count again: they say what is named."""
    features = set(ngrams(tokens, 2))
    for at in islice((i for i, token in enumerate(tokens) if token == NAME), FIRST_NAMES):
        features.update(f"after {gram}" for gram in ngrams(tokens[at : at + AFTER_NAME], 2))
    return features


class LinearSvm(BaseModel):
    weights: dict[str, float]
    bias: float

    def score(self, features: set[str]) -> float:
        """The margin, for the document's known features scaled to length 1."""
        present = self.weights.keys() & features
        return self.bias + math.fsum(map(self.weights.__getitem__, present)) / math.sqrt(
            len(present) or 1
        )

    @classmethod
    def fit(
        cls, documents: Sequence[list[str]], labels: Sequence[bool], weights: Sequence[float]
    ) -> Self:
        """`documents` are lists of distinct features; `weights` say how much each counts."""
        from scipy import sparse
        from sklearn.preprocessing import normalize

        seen = Counter(chain.from_iterable(documents))
        least = min(MIN_DOCUMENTS, len(documents) // 20)
        columns = {
            gram: i for i, gram in enumerate(sorted(g for g, n in seen.items() if n >= least))
        }
        if not columns:
            return cls(weights={}, bias=0.0)
        rows = [[columns[gram] for gram in document if gram in columns] for document in documents]
        indices = np.fromiter(chain.from_iterable(rows), np.int32)
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        matrix = sparse.csr_matrix(
            (np.ones(len(indices)), indices, starts), (len(rows), len(columns))
        )
        found, bias = _separate(normalize(matrix), labels, weights)
        return cls(weights=dict(zip(columns, found, strict=True)), bias=bias)


class MeaningSvm(BaseModel):
    weights: list[float]
    bias: float

    def score(self, vector: NDArray[np.float32]) -> float:
        return self.bias + float(vector @ self.weights)

    @classmethod
    def fit(
        cls,
        vectors: Sequence[NDArray[np.float32]],
        labels: Sequence[bool],
        weights: Sequence[float],
    ) -> Self:
        found, bias = _separate(np.array(vectors), labels, weights)
        return cls(weights=found, bias=bias)


def _separate(
    matrix: Any, labels: Sequence[bool], weights: Sequence[float]
) -> tuple[list[float], float]:
    from sklearn.svm import LinearSVC

    model = LinearSVC(C=REGULARISATION, tol=0.01, random_state=0).fit(matrix, labels, weights)
    return [round(float(w), 3) for w in model.coef_[0]], round(float(model.intercept_[0]), 3)

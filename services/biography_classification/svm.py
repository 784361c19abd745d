"""The linear SVM over stems, tags and their pairs (Tsur 2003, chapter 6)."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import chain, islice
from typing import Self

from pydantic import BaseModel

from services.biography_classification.abstraction import NAME
from services.biography_classification.ngram_rules import ngrams

MIN_DOCUMENTS = 12
REGULARISATION = 2.0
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

    def score(self, tokens: list[str]) -> float:
        """The margin, for the document's known features scaled to length 1."""
        present = self.weights.keys() & svm_features(tokens)
        return self.bias + math.fsum(map(self.weights.__getitem__, present)) / math.sqrt(
            len(present) or 1
        )

    @classmethod
    def fit(
        cls, documents: Sequence[set[str]], labels: Sequence[bool], weights: Sequence[float]
    ) -> Self:
        """`documents` are from `svm_features`; `weights` say how much each counts."""
        import numpy as np
        from scipy import sparse
        from sklearn.preprocessing import normalize
        from sklearn.svm import LinearSVC

        seen = Counter(chain.from_iterable(documents))
        least = min(MIN_DOCUMENTS, len(documents) // 20)
        columns = {
            gram: i for i, gram in enumerate(sorted(g for g, n in seen.items() if n >= least))
        }
        rows = [[columns[gram] for gram in document if gram in columns] for document in documents]
        indices = np.fromiter(chain.from_iterable(rows), np.int32)
        starts = np.cumsum([0, *map(len, rows)], dtype=np.int32)
        matrix = sparse.csr_matrix(
            (np.ones(len(indices)), indices, starts), (len(rows), len(columns))
        )
        model = LinearSVC(C=REGULARISATION, random_state=0).fit(normalize(matrix), labels, weights)
        found = {gram: round(float(w), 3) for gram, w in zip(columns, model.coef_[0], strict=True)}
        return cls(weights=found, bias=round(float(model.intercept_[0]), 3))

"""A candidate's confidence: the fitted probability that it is right."""

import math
from collections.abc import Sequence
from typing import Self

from shared.blend import Blend, Features, feature_matrix
from shared.model_files import ModelFile

FILE_NAME = "confidence.json"


class Confidence(ModelFile):
    """A logistic model. Below `no_answer_below` the best answer is withheld by default."""

    blend: Blend
    bias: float
    no_answer_below: float

    def of(self, features: Features) -> float:
        return 0.5 + 0.5 * math.tanh((self.blend.score(features) + self.bias) / 2)

    @classmethod
    def fit(cls, rows: Sequence[Features], right: Sequence[bool]) -> Self:
        from sklearn.linear_model import LogisticRegression

        names = sorted(rows[0])
        model = LogisticRegression(C=1.0, max_iter=1000).fit(feature_matrix(rows, names), right)
        weights = {name: round(float(w), 4) for name, w in zip(names, model.coef_[0], strict=True)}
        bias = round(float(model.intercept_[0]), 4)
        return cls(blend=Blend(weights=weights), bias=bias, no_answer_below=0.0)

"""Linear models over named features: one to rank, and one to give a probability."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Self

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel

from shared.contracts.errors import InputError

Features = Mapping[str, float]
Floats = NDArray[np.float64]
# One question's candidates, each with whether it is right.
Judged = Sequence[tuple[Features, bool]]


class Blend(BaseModel):
    weights: dict[str, float]

    def parts(self, features: Features) -> dict[str, float]:
        """Each feature's contribution to the score."""
        return {
            name: self.weights[name] * v for name, v in features.items() if name in self.weights
        }

    def score(self, features: Features) -> float:
        weights = self.weights
        return sum([weights[name] * v for name, v in features.items() if name in weights])

    @classmethod
    def fit(
        cls, lists: Sequence[Judged], penalty: float = 0.05, counts: Sequence[float] | None = None
    ) -> Self:
        """Maximise the softmax probability of each list's right items. Scores are log-odds.

        `counts` says how much each list counts, if they do not count alike.
        """
        from scipy.optimize import minimize

        useful = [i for i, items in enumerate(lists) if any(right for _, right in items)]
        lists, counts = [lists[i] for i in useful], [counts[i] if counts else 1.0 for i in useful]
        if not lists:
            raise InputError("No question's passage was retrieved, so there is nothing to learn.")
        rows = [row for items in lists for row in items]
        names = sorted({name for features, _ in rows for name in features})
        matrix = feature_matrix([features for features, _ in rows], names)
        loss_of = _list_loss(lists, counts)

        def loss(weights: Floats) -> tuple[float, Floats]:
            value, slope = loss_of(matrix @ weights)
            cost = penalty * float(weights @ weights)
            return value + cost, slope @ matrix + 2 * penalty * weights

        best = minimize(loss, np.zeros(len(names)), jac=True, method="L-BFGS-B").x
        return cls(weights=_named(names, best))


class Logistic(BaseModel):
    """A weighted sum of named features, as a probability."""

    weights: dict[str, float]
    bias: float

    def of(self, features: Features) -> float:
        total = sum(weight * features.get(name, 0.0) for name, weight in self.weights.items())
        return 0.5 + 0.5 * math.tanh((total + self.bias) / 2)

    @classmethod
    def fit(
        cls, rows: Sequence[Features], right: Sequence[bool], weights: Sequence[float] | None = None
    ) -> Self:
        from sklearn.linear_model import LogisticRegression

        names = sorted({name for row in rows for name in row})
        model = LogisticRegression(max_iter=1000).fit(feature_matrix(rows, names), right, weights)
        return cls(weights=_named(names, model.coef_[0]), bias=round(float(model.intercept_[0]), 4))


def _list_loss(
    lists: Sequence[Judged], weights: Sequence[float]
) -> Callable[[Floats], tuple[float, Floats]]:
    """From every item's score, how unlikely the right items are, and each score's slope."""
    right = np.array([is_right for items in lists for _, is_right in items])
    sizes = [len(items) for items in lists]
    starts = np.cumsum([0, *sizes[:-1]])

    def loss(scores: Floats) -> tuple[float, Floats]:
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes)) + 1e-30
        total, wanted = np.add.reduceat(odds, starts), np.add.reduceat(odds * right, starts)
        slope = odds / np.repeat(total, sizes) - odds * right / np.repeat(wanted, sizes)
        return float(np.log(total / wanted) @ weights), slope * np.repeat(weights, sizes)

    return loss


def _named(names: Sequence[str], weights: Floats) -> dict[str, float]:
    return {name: round(float(weight), 4) for name, weight in zip(names, weights, strict=True)}


def feature_matrix(rows: Sequence[Features], names: Sequence[str]) -> Floats:
    return np.array([[row.get(name, 0.0) for name in names] for row in rows], dtype=np.float64)


def softmax(scores: Sequence[float] | Floats) -> Floats:
    odds: Floats = np.exp(np.asarray(scores) - max(scores))
    return odds / float(odds.sum())

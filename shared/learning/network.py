"""A ranking that is linear in its features, plus one small hidden layer for how they interact."""

from collections.abc import Sequence
from functools import cached_property
from typing import Self

import numpy as np
from pydantic import BaseModel

from shared.learning.linear import Features, Floats, feature_matrix, list_loss

# A question's candidates with whether each is right, and how much the question counts.
WeightedList = tuple[Sequence[tuple[Features, bool]], float]


class Network(BaseModel):
    """`first` has a row for each of `names`: its linear weight, then its weights into each unit."""

    names: list[str]
    first: list[list[float]]
    biases: list[float]
    second: list[float]

    @cached_property
    def _arrays(self) -> tuple[Floats, Floats, Floats]:
        return np.array(self.first), np.array(self.biases), np.array(self.second)

    def scores(self, rows: Sequence[Features]) -> list[float]:
        """Log-odds among the rows."""
        return list(map(float, _forward(feature_matrix(rows, self.names), *self._arrays)[0]))

    @classmethod
    def fit(cls, lists: Sequence[WeightedList], units: int = 12, penalty: float = 1.0) -> Self:
        """Maximise the softmax probability of each list's right items."""
        from scipy.optimize import minimize

        lists = [(items, weight) for items, weight in lists if any(right for _, right in items)]
        names = sorted({name for items, _ in lists for features, _ in items for name in features})
        raw = feature_matrix([features for items, _ in lists for features, _ in items], names)
        mean, spread = raw.mean(0), raw.std(0) + 0.05
        matrix = (raw - mean) / spread
        loss_of = list_loss([items for items, _ in lists], [weight for _, weight in lists])

        def unpack(flat: Floats) -> tuple[Floats, Floats, Floats]:
            first, biases, second = np.split(flat, [len(flat) - 2 * units, len(flat) - units])
            return first.reshape(len(names), units + 1), biases, second

        def loss(flat: Floats) -> tuple[float, Floats]:
            first, biases, second = unpack(flat)
            scores, active = _forward(matrix, first, biases, second)
            value, slope = loss_of(scores)
            inner = np.outer(slope, second) * (1 - active**2)
            into_first = matrix.T @ np.column_stack([slope, inner])
            gradient = np.concatenate([into_first.ravel(), inner.sum(0), slope @ active])
            return value + penalty * float(flat @ flat), gradient + 2 * penalty * flat

        start = np.random.default_rng(0).normal(0, 0.1, len(names) * (units + 1) + 2 * units)
        options = {"maxiter": 200}
        first, biases, second = unpack(
            minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x
        )
        first = first / spread[:, None]
        biases = biases - mean @ first[:, 1:]
        first, biases, second = (array.round(4) for array in (first, biases, second))
        return cls(
            names=names, first=first.tolist(), biases=biases.tolist(), second=second.tolist()
        )


def _forward(
    matrix: Floats, first: Floats, biases: Floats, second: Floats
) -> tuple[Floats, Floats]:
    summed = matrix @ first
    active = np.tanh(summed[:, 1:] + biases)
    return summed[:, 0] + active @ second, active

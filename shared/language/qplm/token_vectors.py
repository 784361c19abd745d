"""The vectors from which spaCy's tagger and parser work, made quickly for one short sentence.

spaCy passes a sentence through some sixty small layer objects. For a question that takes far
longer than the arithmetic, so this does the same arithmetic directly, with the model's weights.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

_NORM_EPSILON = 1e-8


class TokenVectors:
    """`model` is the network of the pipeline's `tok2vec`: hashed embeddings, then convolutions."""

    def __init__(self, model: Any) -> None:
        def layers(name: str) -> list[Any]:
            return [layer for layer in model.walk(order="dfs_pre") if layer.name == name]

        self._ops = model.ops
        self._features = layers("extract_features")[0].attrs["columns"]
        self._tables = [(each.get_param("E"), each.attrs["seed"]) for each in layers("hashembed")]
        self._mix, *self._convolutions = map(_Maxout, layers("maxout"), layers("layernorm"))

    def of(self, doc: Any) -> Floats:
        """A row for each token."""
        ops, features = self._ops, np.ascontiguousarray(doc.to_array(self._features).T)
        embedded = [
            ops.gather_add(table, ops.hash(keys, seed) % len(table))
            for keys, (table, seed) in zip(features, self._tables, strict=True)
        ]
        mixed = self._mix(np.concatenate(embedded, axis=1))
        # spaCy puts a row of zeros at each end for each convolution, and updates those rows too.
        margin = len(self._convolutions)
        states = np.zeros((len(mixed) + 2 * margin, mixed.shape[1]), np.float32)
        states[margin:-margin] = mixed
        for convolve in self._convolutions:
            neighbours = np.concatenate([states[:-2], states[1:-1], states[2:]], axis=1)
            states = states[1:-1] + convolve(neighbours)
        return states


class _Maxout:
    """The greatest of several linear maps, normalised."""

    def __init__(self, maxout: Any, norm: Any) -> None:
        weights = maxout.get_param("W")
        self._width, self._pieces, inputs = weights.shape
        self._weights = np.ascontiguousarray(weights.transpose(2, 1, 0)).reshape(inputs, -1)
        self._bias = maxout.get_param("b").T.ravel()
        self._gain, self._shift = norm.get_param("G"), norm.get_param("b")
        self._averaging = np.full((self._width, 1), 1 / self._width, np.float32)

    def __call__(self, states: Floats) -> Floats:
        pieces = (states @ self._weights + self._bias).reshape(-1, self._pieces, self._width)
        best = pieces.max(axis=1)
        best -= best @ self._averaging
        best /= np.sqrt((best * best) @ self._averaging + _NORM_EPSILON)
        normalised: Floats = best * self._gain + self._shift
        return normalised

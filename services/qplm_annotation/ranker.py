"""The learned ranking by relations: a blend for each choice of layers."""

from collections.abc import Sequence
from itertools import combinations
from pathlib import Path
from typing import Self

from shared.contracts.relations import LAYERS, RELATION_LAYERS
from shared.learning.linear import Blend, Features
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parent / "model"
FILE_NAME = "relations.json"

# Each question's candidates, with whether each is the passage that answers it.
Lists = Sequence[Sequence[tuple[Features, bool]]]


class RelationRanker(ModelFile):
    blends: dict[str, Blend]

    def blend(self, layers: Sequence[str]) -> Blend:
        return self.blends[",".join(layers)]

    @classmethod
    def fit(cls, with_words: Lists, without_words: Lists) -> Self:
        """The lists are those retrieved by all layers, and by all but the words."""
        blends = {}
        for size in range(1, len(LAYERS) + 1):
            for layers in combinations(LAYERS, size):
                left_out = tuple(f"{layer}_" for layer in RELATION_LAYERS if layer not in layers)
                lists = [
                    [(_without(features, left_out), right) for features, right in candidates]
                    for candidates in (with_words if "words" in layers else without_words)
                ]
                if layers != ("words",):
                    blends[",".join(layers)] = Blend.fit(lists)
        return cls(blends=blends)


def _without(features: Features, prefixes: tuple[str, ...]) -> Features:
    return {name: value for name, value in features.items() if not name.startswith(prefixes)}

"""The triple-vector space (Pizzato 2009, 4.4.2): words, words in roles, and whole relations."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from shared.contracts.findings import Analysis
from shared.contracts.relations import Layer, Relation


class Dimension(NamedTuple):
    layer: Layer
    terms: tuple[str, ...]

    @property
    def name(self) -> str:
        return " ".join((self.layer, *self.terms))


Vectors = dict[str, Counter[Dimension]]


def dimensions(
    words: Sequence[str], relations: Mapping[str, Sequence[Relation]], layers: Sequence[Layer]
) -> Vectors:
    """Term frequencies in each of the vectors that the layers give."""
    vectors: Vectors = {}
    if "words" in layers:
        vectors["words"] = Counter(Dimension("words", (word,)) for word in words)
    if others := [layer for layer in layers if layer != "words"]:
        whole = [Dimension(layer, r.terms) for layer in others for r in relations.get(layer, ())]
        vectors["word_roles"] = Counter(Dimension(d.layer, (t,)) for d in whole for t in d.terms)
        vectors["relations"] = Counter(whole)
    return vectors


def query_dimensions(analysis: Analysis, layers: Sequence[Layer]) -> Vectors:
    vectors = dimensions(analysis.terms, analysis.relations, layers)
    if analysis.slot and analysis.slot.head and "qplm" in layers:
        vectors["word_roles"][Dimension("qplm", analysis.slot.terms[:1])] += 1
    return vectors


def similarity_parts(
    query: Mapping[str, Mapping[Dimension, float]],
    passage: Mapping[str, Mapping[Dimension, float]],
    idf: Mapping[str, float],
) -> dict[str, float]:
    """Each vector's cosine over the query's dimensions, as its equal share of the whole score."""
    parts = {}
    for vector, frequencies in query.items():
        asked = [frequency * idf[d.name] for d, frequency in frequencies.items()]
        found = [passage[vector].get(d, 0) * idf[d.name] for d in frequencies]
        lengths = math.hypot(*asked) * math.hypot(*found)
        dot = sum(a * b for a, b in zip(asked, found, strict=True))
        parts[vector] = dot / lengths / len(query) if lengths else 0.0
    return parts

"""How a passage's relations match a question's: the features of the ranking by relations.

A feature's name begins with its layer.
"""

from bisect import bisect_right
from collections.abc import Container, Iterable

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Weights
from shared.contracts.relations import Relation
from shared.language.answer_types import entity_types
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.layers import relations
from shared.language.qplm.matching import slot_matches

# For a lemma that is no query term, as "win" is not in a question with "won".
_USUAL_WEIGHT = 0.1


def relation_features(
    analysis: Analysis,
    weights: Weights,
    passage: Passage,
    annotation: Annotation,
    layers: Container[str],
) -> dict[str, float]:
    asked = {term for found in analysis.relations.values() for r in found for term in r[1:]}
    asked.update(analysis.terms)
    held = relations(annotation, asked, layers)

    def share(matched: Iterable[Relation]) -> float:
        return sum(weights.terms.get(t, _USUAL_WEIGHT) for r in matched for t in r[1:]) / 2

    features = {}
    for layer in held:
        wanted, found = analysis.relations.get(layer, []), set(held[layer])
        heads = {(r.kind, r.head) for r in found}
        pairs = {frozenset(r[1:]) for r in found}
        features[f"{layer}_whole"] = share(r for r in wanted if r in found)
        features[f"{layer}_partial"] = share(r for r in wanted if (r.kind, r.head) in heads)
        features[f"{layer}_unlabelled"] = share(r for r in wanted if frozenset(r[1:]) in pairs)

    matches = slot_matches(analysis, annotation)
    filled = [match for match in matches if match.fillers]
    features["qplm_slot_head"] = float(bool(matches))
    features["qplm_slot_filled"] = float(bool(filled))
    features["qplm_slot_supported"] = max((match.support for match in filled), default=0.0)
    features["qplm_slot_swapped"] = float(bool(matches) and all(m.swapped for m in matches))
    return features | _sentence_features(analysis, weights, passage, annotation, asked)


def _sentence_features(
    analysis: Analysis, weights: Weights, passage: Passage, annotation: Annotation, asked: set[str]
) -> dict[str, float]:
    """The best sentence by lemmas, and the best that has a new entity of the expected type."""
    starts = [start for start, _ in passage.sentences]
    found: list[set[str]] = [set() for _ in starts]
    for term, start in zip(annotation.terms, annotation.starts, strict=True):
        if term in asked:
            found[bisect_right(starts, start) - 1].add(term)

    def weight(terms: set[str]) -> float:
        return sum(weights.terms.get(term, _USUAL_WEIGHT) for term in sorted(terms))

    wanted = entity_types(analysis.answer_type)
    typed = {
        bisect_right(starts, annotation.starts[first]) - 1
        for kind, first, last in annotation.entities
        if kind in wanted and not asked.issuperset(filter(None, annotation.terms[first : last + 1]))
    }
    return {
        "qplm_lemmas": weight(set().union(*found)),
        "qplm_sentence_lemmas": max(map(weight, found)),
        "qplm_answer_type": max((weight(found[i]) for i in typed), default=0.0),
    }

"""Relevance by the distance between a question's terms (Tsur 2003, 3.2.6)."""

from collections.abc import Collection, Mapping

from shared.language.proximity import shortest_cover

# Room inside a name for middle names and titles: "Sir John Rigby Hale".
MAX_TARGET_GAP = 2
# The distance, in words, at which a term counts three quarters of what it does beside the target.
HALF_DISTANCE = 10


def names_target(tokens: list[str], target: Collection[str]) -> bool:
    """Whether all of the target's terms stand together. "Sir X met John Y and Z Hale" fails."""
    count, length = shortest_cover(tokens, target)
    return 0 < count == len(target) and length - count <= MAX_TARGET_GAP


def relevance(tokens: list[str], weights: Mapping[str, float], target: Collection[str]) -> float:
    """The share of the question that a sentence holds; terms far from the target count less."""
    places = [(i, token) for i, token in enumerate(tokens) if token in weights]
    anchors = [i for i, token in places if token in target]
    nearness: dict[str, float] = {}
    for i, term in places:
        distance = min((abs(i - anchor) for anchor in anchors), default=HALF_DISTANCE)
        near = 0.5 + 0.5 * HALF_DISTANCE / (HALF_DISTANCE + distance)
        nearness[term] = max(near, nearness.get(term, 0.0))
    return sum(weights[term] * near for term, near in nearness.items())

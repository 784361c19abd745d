"""The signs that a page tells a life, whoever's it is."""

import math
from collections import Counter
from itertools import groupby, pairwise

from services.biography_classification.abstraction import NAME, NOM, YEAR
from services.biography_classification.pages import AbstractedPage

STATEMENT_TOKENS = 10
OPENING_TOKENS = 3

_PERSON = {NAME: "they", NOM: "they", "his": "their"}


def statement_features(page: AbstractedPage) -> set[str]:
    """What the whole page says after the name, "he" or "her": tokens, pairs, and how it begins."""
    tokens, features = page.tokens + page.rest, set[str]()
    for at, token in enumerate(tokens):
        if token in _PERSON:
            said = tokens[at + 1 : at + 1 + STATEMENT_TOKENS]
            said = said[: said.index(".")] if "." in said else said
            features.update(said, map(" ".join, pairwise(said)))
            features.update(
                f"{_PERSON[token]}: {' '.join(said[:n])}" for n in range(1, OPENING_TOKENS + 1)
            )
    return features


def genre_signs(page: AbstractedPage) -> dict[str, float]:
    """`focus` is the share of sentences that have the name or a pronoun such as "he"."""
    tokens = page.tokens + page.rest
    head, whole = Counter(page.tokens), Counter(tokens)
    sentences = [
        not _PERSON.keys().isdisjoint(sentence)
        for is_stop, sentence in groupby(tokens, ".".__eq__)
        if not is_stop
    ]

    def rate(counts: Counter[str], *counted: str) -> float:
        return math.sqrt(sum(counts[token] for token in counted) / (counts.total() + 20))

    return {
        "pronouns": rate(head, NOM, "his"),
        "neuter": rate(head, "it", "its"),
        "years": rate(head, YEAR),
        "reported_speech": rate(whole, "said", "say", "told"),
        "future": rate(whole, "will", "would"),
        "focus": (sum(sentences) + 0.5) / (len(sentences) + 1),
        "narrated": float(page.narrated),
        "given_name": float(page.has_given_name),
        **{name: page.evidence[name] for name in ("is_whole_title", "life_follows", "opens_text")},
    }

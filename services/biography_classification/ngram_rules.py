"""The weighted n-gram rules (Tsur 2003, chapter 5)."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Self

from pydantic import BaseModel

from services.biography_classification.abstraction import NAME

LONGEST = 4
MOST_FREQUENT = 2500
# An n-gram that is frequent in other documents too stays only if this much commoner in biographies.
MIN_RATIO = 3.0
MAX_RATIO = 20.0


class NgramRules(BaseModel):
    """A rule's weight grows with its length, and with how much commoner it is in biographies."""

    weights: dict[str, float]

    def fired(self, tokens: list[str]) -> Counter[str]:
        return Counter(filter(self.weights.__contains__, ngrams(tokens, LONGEST)))

    def score(self, tokens: list[str]) -> float:
        """The weight of the rules that fire, per token. Without the name there is no biography."""
        if NAME not in tokens:
            return 0.0
        total = sum(self.weights[rule] * count for rule, count in self.fired(tokens).items())
        return total / len(tokens)

    @classmethod
    def fit(cls, groups: Sequence[Sequence[list[str]]], others: Sequence[list[str]]) -> Self:
        """`groups` are biographies by source. A rule frequent in only one is house style."""
        rates = [_rates(documents) for documents in groups]
        negative = _rates(others)
        floor = 1 / max(1, sum(map(len, others)))
        frequent = Counter(chain.from_iterable(dict(r.most_common(MOST_FREQUENT)) for r in rates))
        weights = {}
        for rule in sorted(rule for rule, n in frequent.items() if n >= min(2, len(groups))):
            ratio = sum(rate[rule] for rate in rates) / len(rates) / (negative[rule] + floor)
            if ratio >= MIN_RATIO:
                weights[rule] = round(math.sqrt(rule.count(" ") + 1) * min(ratio, MAX_RATIO), 2)
        return cls(weights=weights)


def ngrams(tokens: list[str], longest: int) -> Iterator[str]:
    runs = (zip(*(tokens[i:] for i in range(n)), strict=False) for n in range(2, longest + 1))
    return chain(tokens, map(" ".join, chain.from_iterable(runs)))


def _rates(documents: Sequence[list[str]]) -> "Counter[str]":
    """Occurrences per token."""
    counts = Counter(chain.from_iterable(ngrams(tokens, LONGEST) for tokens in documents))
    total = sum(map(len, documents))
    return Counter({gram: n / total for gram, n in counts.items() if n > 1})

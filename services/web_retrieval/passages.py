"""The passages of web pages that are most likely to answer a fact question."""

from collections import Counter
from collections.abc import Iterable
from math import log

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Weights
from shared.documents.sites import site_of
from shared.documents.stemming import path_stems, sentence_stems, stemmed

PASSAGES_PER_SITE = 2
MAX_PASSAGES = 8
# Puts a share of the question on the scale of the collection's ranking, which is log-odds.
SCORE_SCALE = 4.0


def best_passages(terms: list[str], passages: Iterable[Passage]) -> tuple[list[Passage], Weights]:
    """Rank by the question's weight in a passage and in its best sentence, few from one site."""
    passages = list(map(stemmed, passages))
    held = [list(map(set, sentence_stems(passage))) for passage in passages]
    weights = _weights(terms, [set().union(*sentences) for sentences in held])

    def share(found: set[str]) -> float:
        return sum(weight for term, weight in weights.items() if term in found)

    scored = []
    for passage, sentences in zip(passages, held, strict=True):
        whole = share(set(path_stems(passage)).union(*sentences))
        if best := max(map(share, sentences)):
            score = SCORE_SCALE * (whole + best)
            scored.append(passage.but(score=score, features={"words_score": score}))
    taken: Counter[str] = Counter()
    kept = []
    for passage in sorted(scored, key=lambda passage: -passage.score):
        taken[site := site_of(passage.url or "")] += 1
        if taken[site] <= PASSAGES_PER_SITE:
            kept.append(passage)
    return kept[:MAX_PASSAGES], Weights(terms=weights)


def _weights(terms: list[str], passages: list[set[str]]) -> dict[str, float]:
    """Rarity among the pages found. It is gentle, as they were found for holding these terms."""
    rarity = {
        term: 1 + log((len(passages) + 1) / (sum(term in held for held in passages) + 1)) / 2
        for term in terms
    }
    return {term: value / sum(rarity.values()) for term, value in rarity.items()}

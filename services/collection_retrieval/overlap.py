"""How a passage's words overlap a question's: the features of the ranking by words."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain, pairwise

from shared.contracts.excerpts import Passage
from shared.documents.stemming import path_stems, sentence_stems
from shared.language.answer_types import type_mark
from shared.language.proximity import PREFIX_LENGTH, shortest_cover

# The blends weigh this feature below zero, so an often repeated term must not run away with it.
MAX_BM25 = 1.5


@dataclass(frozen=True)
class QuestionWords:
    """`weights` sum to 1. `ceiling` is the BM25 score of a passage with each term once."""

    weights: Mapping[str, float]
    sequence: list[str]
    answer_type: str
    ceiling: float


def overlap_features(
    question: QuestionWords, passage: Passage, best_bm25: float
) -> dict[str, float]:
    """Each feature is on a scale that does not depend on the size of the collection."""
    weights = question.weights
    texts = passage.sentence_texts()
    sentences = sentence_stems(passage)
    found = [weights.keys() & sentence for sentence in sentences]
    in_title = weights.keys() & path_stems(passage)
    anywhere = in_title.union(*found)

    def share(terms: set[str]) -> float:
        return sum(weights[term] for term in sorted(terms))

    best = max(range(len(found)), key=lambda i: share(found[i]))
    tokens = list(chain.from_iterable(sentences))
    pairs = {
        pair: weight
        for pair in pairwise(question.sequence)
        if (weight := weights.get(pair[0], 0) + weights.get(pair[1], 0))
    }
    shared_pairs = sorted(pairs.keys() & pairwise(tokens))
    count, length = shortest_cover(sentences[best], found[best])
    prefixes = {token[:PREFIX_LENGTH] for token in tokens}
    mark = type_mark(question.answer_type)
    return {
        "bm25": min(passage.score / question.ceiling, MAX_BM25),
        "bm25_relative": passage.score / best_bm25,
        "passage_overlap": share(anywhere),
        "passage_terms": len(anywhere) / len(weights),
        "missing_terms": min(len(weights) - len(anywhere), 8) / 8,
        "similar_words": share({t for t in weights if t[:PREFIX_LENGTH] in prefixes} - anywhere),
        "title_overlap": share(in_title),
        "sentence_overlap": share(found[best]),
        "sentence_terms": len(found[best]) / len(weights),
        "context_overlap": share(in_title.union(*found[max(0, best - 1) : best + 1])),
        "closeness": share(found[best]) * count / max(length, 1),
        "phrases": sum(pairs[p] for p in shared_pairs if p[0] in weights and p[1] in weights),
        "word_pairs": sum(pairs[pair] for pair in shared_pairs),
        "sentence_pairs": sum(pairs[p] for p in sorted(pairs.keys() & pairwise(sentences[best]))),
        "word_triples": len(_triples(question.sequence) & _triples(sentences[best])) / len(weights),
        "length": min(len(tokens), 250) / 250,
        "type_mark": float(bool(mark and mark.search(texts[best]))),
    }


def _triples(tokens: list[str]) -> set[tuple[str, str, str]]:
    return set(zip(tokens, tokens[1:], tokens[2:], strict=False))

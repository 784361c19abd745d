"""The learned chance that each sentence of a passage is the one with the answer."""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

from services.snippet_filtering.relevance import relevance
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.documents.stemming import path_stems, sentence_stems
from shared.language.answer_types import type_mark
from shared.language.identifiers import compound_terms
from shared.language.proximity import PREFIX_LENGTH
from shared.language.terms import content_terms, stems
from shared.learning.linear import Blend, softmax
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parent / "model"
FILE_NAME = "sentences.json"
GOES_ON = ("It ", "Its ", "They ", "Their ", "He ", "His ", "She ", "Her ")

# How much of its weight a term keeps, among the sentences under a heading that has it.
HEADING_SHARE = 0.4

_REFERS_BACK = (*GOES_ON, "This ", "These ", "That ", "Such ")


class SentenceRanker(ModelFile):
    blend: Blend

    def chances(self, features: list[dict[str, float]]) -> list[float]:
        return [
            round(chance, 4) for chance in softmax(list(map(self.blend.score, features))).tolist()
        ]


class SentenceFeatures:
    """How each sentence of a passage, and its neighbours, overlap one question."""

    def __init__(self, analysis: Analysis, weights: Mapping[str, float]) -> None:
        self._weights = weights
        self._target = set(content_terms(analysis.target))
        self._mark = type_mark(analysis.answer_type)
        sequence = stems(analysis.text)
        self._small_words = set(sequence) - weights.keys()
        self._pairs = {(a, b): weights.get(a, 0) + weights.get(b, 0) for a, b in pairwise(sequence)}

    def _weights_in(self, passage: Passage) -> Mapping[str, float]:
        """Every sentence of a section is about its heading, whether it says so or not."""
        if not passage.section:
            return self._weights
        name = passage.section[-1]
        given = {*stems(name), *compound_terms(name)}
        weights = {t: w * HEADING_SHARE if t in given else w for t, w in self._weights.items()}
        total = sum(weights.values()) or 1.0
        return {term: weight / total for term, weight in weights.items()}

    def of(self, passage: Passage) -> list[dict[str, float]]:
        weights, texts = self._weights_in(passage), passage.sentence_texts()
        sentences = sentence_stems(passage)
        found = [[term for term in weights if term in held] for held in map(set, sentences)]
        spread = Counter(term for terms in found for term in terms)
        titled = set(path_stems(passage))
        shares = [sum(weights[term] for term in terms) for terms in found]
        best = max(*shares, 1e-9)

        def lent(by: int, to: int) -> float:
            """What a neighbour has of the question that this sentence lacks."""
            terms = found[by] if 0 <= by < len(found) else ()
            return sum(weights[term] for term in terms if term not in found[to])

        features = []
        for i, (text, tokens, terms) in enumerate(zip(texts, sentences, found, strict=True)):
            prefixes = {token[:PREFIX_LENGTH] for token in tokens}
            pairs = self._pairs.keys() & pairwise(tokens)
            similar = (t for t in weights if t not in terms and t[:PREFIX_LENGTH] in prefixes)
            features.append(
                {
                    "relevance": relevance(tokens, weights, self._target),
                    "overlap": shares[i],
                    "overlap_relative": shares[i] / best,
                    "terms": math.sqrt(len(terms)),
                    "alone": sum(weights[term] / spread[term] for term in terms),
                    "terms_alone": math.sqrt(sum(spread[term] == 1 for term in terms)),
                    "title_terms": sum(weights[term] for term in terms if term in titled),
                    "pairs": sum(self._pairs[pair] for pair in sorted(pairs)),
                    "pair_count": math.sqrt(len(pairs)),
                    "small_words": len(self._small_words.intersection(tokens)) / 4,
                    "similar_words": sum(weights[term] for term in similar),
                    "before": lent(i - 1, i),
                    "refers_back": lent(i - 1, i) * text.startswith(_REFERS_BACK),
                    "after": lent(i + 1, i),
                    "earlier": max((lent(j, i) for j in range(max(0, i - 5), i)), default=0.0),
                    "first": float(i == 0),
                    "length": math.log(1 + len(tokens)),
                    "type_mark": float(bool(self._mark and self._mark.search(text))),
                }
            )
        return features

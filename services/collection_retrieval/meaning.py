"""The learned ranking by meaning and words together."""

from pathlib import Path
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from services.collection_retrieval.overlap import QuestionWords
from services.collection_retrieval.ranker import SHIPPED
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.documents.stemming import path_stems, stemmed, text_stems
from shared.learning.linear import Blend, softmax
from shared.learning.model_files import ModelFile, own_or_shipped
from shared.search.protocol import Index
from shared.search.structure_features import structure_features

FILE_NAME = "meaning.json"

Vector = NDArray[np.float32]

NEAREST = 12
# Enough for an answer and the related passages.
MIN_KEPT = 4
# Candidates are first cut down by their cosine plus this much of their BM25 over the best.
BM25_SHARE = 0.3
MAX_RANKED = 14
MAX_BEHIND = 0.22
# The best by BM25 stay whatever their cosine, which a long passage dilutes.
ALWAYS_RANKED = 3
# The words settle a question of this many terms if the best passage has this share of their weight,
# and the next has at most this share of its BM25. Chosen on held-out training questions.
SETTLING_TERMS, SETTLING_SHARE, SETTLING_RIVAL = 3, 0.6, 0.85
# Puts a cosine alone on the scale of the blends, which is log-odds.
COSINE_SCALE = 20
_K1, _B = 1.2, 0.75


class MeaningRanker(ModelFile):
    blend: Blend

    @classmethod
    def in_use(cls, folder: Path | None) -> "MeaningRanker":
        """A ranker that was trained without meaning leaves that to the shipped one."""
        return cls.load(own_or_shipped(FILE_NAME, folder, SHIPPED))

    def ranked(
        self, analysis: Analysis, question: QuestionWords, found: list[Passage]
    ) -> list[Passage]:
        """The passages have their cosines, and the features of the ranking by words."""
        rows = [
            passage.features
            | structure_features(passage, analysis, question.weights)
            | _company_features(passage, found)
            | {"cosine": COSINE_SCALE * (passage.cosine or 0)}
            for passage in found
        ]
        pairs = zip(found, rows, strict=True)
        return [passage.but(features=row, score=self.blend.score(row)) for passage, row in pairs]


def _company_features(passage: Passage, found: list[Passage]) -> dict[str, float]:
    """How much of the likeness to the question lies in the passage's document, and its section."""
    shares = softmax([COSINE_SCALE * (each.cosine or 0) for each in found]).tolist()
    others = [
        (each, share)
        for each, share in zip(found, shares, strict=True)
        if each.document_id == passage.document_id and each.start != passage.start
    ]
    section = passage.section
    below = [(p, share) for p, share in others if section and p.section[: len(section)] == section]
    return {
        "document_company": sum(share for _, share in others),
        "section_company": sum(share for _, share in below),
        "leads_company": sum(share for each, share in below if each.start > passage.start),
    }


def is_settled_by_words(question: QuestionWords, by_words: list[Passage]) -> bool:
    """Never under a heading, since only the ranking by meaning weighs headings."""
    if len(by_words) < 2 or len(question.weights) < SETTLING_TERMS or by_words[0].section:
        return False
    best, rival = by_words[:2]
    if rival.score > SETTLING_RIVAL * best.score:
        return False
    best = stemmed(best)
    held = {*path_stems(best), *text_stems(best)}
    return sum(share for term, share in question.weights.items() if term in held) >= SETTLING_SHARE


def join_by_meaning(
    question: QuestionWords,
    by_words: list[Passage],
    pinned: list[Passage],
    vectors: list[Vector],
    index: Index,
    is_thorough: bool,
) -> list[Passage]:
    """The best by words and by meaning, and all the pinned, each with its BM25 and its cosine."""
    nearest = nearest_to(vectors, index, NEAREST)
    # A passage whose vector is still to come is given the benefit of the doubt.
    assumed = nearest[:ALWAYS_RANKED][-1].score if nearest else 0.0
    cosines = _cosines(vectors, index, by_words)
    joined = {
        passage.place: passage.but(cosine=assumed if cosine is None else cosine)
        for passage, cosine in zip(by_words, cosines, strict=True)
    }
    named = zip(pinned, _cosines(vectors, index, pinned), strict=True)
    more = {p.place: p for p in [*(p.but(score=c or assumed) for p, c in named), *nearest]}
    best_bm25 = by_words[0].score if by_words else 1.0

    def merit(passage: Passage) -> float:
        return (passage.cosine or 0) + BM25_SHARE * passage.score / best_bm25

    # They were not among the best by words, so none can score above the last of those.
    ceiling = by_words[-1].score if by_words else 0.0
    hopeful = [p.but(cosine=p.score, score=ceiling) for p in more.values() if p.place not in joined]
    merits = sorted(map(merit, joined.values()), reverse=True)
    if len(merits) >= MIN_KEPT and not is_thorough:
        # Stemming is the cost, so those that would be dropped even at that score go first.
        least, spared = min(merits[0] - MAX_BEHIND, merits[MIN_KEPT - 1]), {p.place for p in pinned}
        hopeful = [p for p in hopeful if merit(p) >= least or p.place in spared]
    others = list(map(stemmed, hopeful))
    for passage, bm25 in zip(others, _bm25(question, others), strict=True):
        joined[passage.place] = passage.but(score=min(bm25, ceiling))
    ordered = sorted(joined.values(), key=merit, reverse=True)
    always = {passage.place for passage in by_words[:ALWAYS_RANKED] + ordered[:MIN_KEPT] + pinned}
    return [
        stemmed(passage)
        for rank, passage in enumerate(ordered)
        if is_thorough
        or passage.place in always
        or (rank < MAX_RANKED and merit(passage) >= merit(ordered[0]) - MAX_BEHIND)
    ]


def nearest_to(vectors: list[Vector], index: Index, limit: int) -> list[Passage]:
    """Each vector is one wording of the question, and a passage scores by the nearest."""
    found = sorted((p for v in vectors for p in index.nearest(v, limit)), key=lambda p: -p.score)
    best = {passage.place: passage for passage in reversed(found)}
    return [passage for passage in found if best[passage.place] is passage][:limit]


def _cosines(vectors: list[Vector], index: Index, passages: list[Passage]) -> list[float | None]:
    by_passage = zip(*(index.cosines(vector, passages) for vector in vectors), strict=True)
    return [max(each, key=lambda cosine: cosine or 0) for each in by_passage]


def _bm25(question: QuestionWords, passages: list[Passage]) -> list[float]:
    """An estimate, as these passages' mean length stands for the collection's."""
    texts = [path_stems(passage) + text_stems(passage) for passage in passages]
    usual = fmean(map(len, texts)) + 1 if texts else 1
    return [
        question.ceiling
        * sum(
            weight * count * (_K1 + 1) / (count + _K1 * (1 - _B + _B * len(terms) / usual))
            for term, weight in question.weights.items()
            if (count := terms.count(term))
        )
        for terms in texts
    ]

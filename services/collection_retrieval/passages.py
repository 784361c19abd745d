"""The passages for a question: the index's layers find candidates, and their words order them."""

import math
from dataclasses import dataclass

from services.collection_retrieval.feedback import entity_terms
from services.collection_retrieval.overlap import QuestionWords, overlap_features
from services.collection_retrieval.queries import partial_matches, whole_matches, word_terms
from services.collection_retrieval.ranker import WordRanker
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Weights
from shared.contracts.request import Question
from shared.documents.stemming import stemmed
from shared.language.qplm.vectors import query_dimensions
from shared.language.terms import stems
from shared.plans.kinds import plan_of
from shared.search.lookups import idf
from shared.search.protocol import Index
from shared.search.queries import AnyOf, Term

CANDIDATES = 20
# Passages that hold one of the question's relations whole, wherever BM25 ranks them.
RELATION_CANDIDATES = 2
# How many go on to be ranked by their relations.
SHORTLIST = 6
# Unless the mode is thorough, a passage this far behind the best is not worth the later stages'
# time. On held-out training questions, 2 in 1,000 lost their passage by it.
MIN_RELATIVE_BM25 = 0.55
MIN_RELATIVE_ODDS = 0.002


@dataclass(frozen=True)
class PassageSearch:
    request: Question
    analysis: Analysis
    index: Index
    ranker: WordRanker

    def best(self, keep: int) -> tuple[list[Passage], Weights]:
        analysis, request = self.analysis, self.request
        weights = {t: idf(self.index, t) * self.ranker.importance(t) for t in analysis.terms}
        ceiling = sum(weights.values())
        shares = {term: weight / ceiling for term, weight in weights.items()}
        question = QuestionWords(shares, stems(analysis.text), analysis.answer_type, ceiling)
        found, related = self._candidates(word_terms(question, self.ranker), max(CANDIDATES, keep))
        if request.ranking == "triple-vector":
            return list(map(stemmed, found)), Weights(terms=shares, idf=self._inverse_frequencies())
        if request.ranking == "bm25":
            return list(map(stemmed, found[:keep])), Weights(terms=shares)
        return self._blended(question, found, related, max(keep, SHORTLIST)), Weights(terms=shares)

    def _candidates(
        self, by_words: list[Term], limit: int
    ) -> tuple[list[Passage], set[tuple[str, int]]]:
        """By BM25 over the words, or else the relations; and where the best with a relation are."""
        analysis, request, search = self.analysis, self.request, self.index.search
        whole = whole_matches(analysis, request.layers)
        if "words" not in request.layers:
            return search([AnyOf(whole + partial_matches(analysis, request.layers))], limit), set()
        found = search([AnyOf(by_words)], limit)
        if request.entity_feedback:
            by_words = by_words + entity_terms(found, analysis.answer_type)
            found = search([AnyOf(by_words)], limit)
        if not (whole and len(found) > SHORTLIST and request.uses_relations):
            return found, set()
        related = search([AnyOf(by_words), AnyOf(whole, scores=False)], RELATION_CANDIDATES)
        return list({p.place: p for p in found + related}.values()), {p.place for p in related}

    def _blended(
        self,
        question: QuestionWords,
        found: list[Passage],
        related: set[tuple[str, int]],
        room: int,
    ) -> list[Passage]:
        by_words = "words" in self.request.layers

        def ranked(passage: Passage) -> Passage:
            if not by_words:
                return passage.but(features={"layer_bm25": passage.score / found[0].score})
            features = overlap_features(question, passage, found[0].score)
            score = self.ranker.blend.score(features)
            return passage.but(features=features | {"words_score": score}, score=score)

        is_for_the_reader = plan_of(self.analysis).form == "span"
        prunes = by_words and is_for_the_reader and self.request.mode != "thorough"
        if prunes:
            found = [p for p in found if p.score >= MIN_RELATIVE_BM25 * found[0].score]
        best = sorted(map(ranked, map(stemmed, found)), key=lambda passage: -passage.score)
        best = best[:room] + [p for p in best[room:] if p.place in related]
        if prunes:
            best = [p for p in best if p.score >= best[0].score + math.log(MIN_RELATIVE_ODDS)]
        return best

    def _inverse_frequencies(self) -> dict[str, float]:
        """Pizzato's equation 4.3, with one passage added so that no weight is zero or infinite."""
        index = self.index
        return {
            dimension.name: math.log(
                (index.counted + 1)
                / max(1, index.frequency(Term(dimension.layer, dimension.terms)))
            )
            for vector in query_dimensions(self.analysis, self.request.layers).values()
            for dimension in vector
        }

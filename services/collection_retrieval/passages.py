"""The passages for a question: the index's layers find candidates, and their words order them."""

import math
from dataclasses import dataclass
from functools import cached_property

from services.collection_retrieval.feedback import entity_terms
from services.collection_retrieval.listings import listing_for
from services.collection_retrieval.meaning import (
    COSINE_SCALE,
    MIN_KEPT,
    MeaningRanker,
    Vector,
    is_settled_by_words,
    join_by_meaning,
    nearest_to,
)
from services.collection_retrieval.overlap import QuestionWords, overlap_features
from services.collection_retrieval.pronouns import NAMING_PASSAGES, PronounSearch
from services.collection_retrieval.queries import (
    alias_terms,
    partial_matches,
    whole_matches,
    word_terms,
)
from services.collection_retrieval.ranker import WordRanker
from services.collection_retrieval.sequels import sequel_of
from services.collection_retrieval.vocabulary import irregular_forms, with_asked_stems
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Weights
from shared.contracts.request import Question
from shared.documents.stemming import stemmed
from shared.language.meaning.embedder import embedder
from shared.language.qplm.vectors import query_dimensions
from shared.language.terms import stems
from shared.plans.kinds import FACT, plan_of
from shared.search.lookups import idf
from shared.search.protocol import Index
from shared.search.queries import AnyOf, Term, in_words

CANDIDATES = 20
# Passages that hold one of the question's relations whole, wherever BM25 ranks them.
RELATION_CANDIDATES = 2
# How many go on to be ranked by their relations.
SHORTLIST = 6
# Unless the mode is thorough, a passage this far behind the best is not worth the later stages'
# time. On held-out training questions, 2 in 1,000 lost their passage by it.
MIN_RELATIVE_BM25 = 0.55
MIN_RELATIVE_ODDS = 0.002
# What went before a passage is looked up only if it has these odds against the best.
MIN_RESOLVED_ODDS = 0.05
# Log-odds by which a section of the very name that is asked about leads, with no vectors.
ENTRY_LEAD = 2.0
# So many of the best passages are given their sequels and, if one is wanted, their lists.
JOINED = 4


@dataclass(frozen=True)
class PassageSearch:
    """`meaning` is None if the vectors are not to be used. `entries` bear the name asked about."""

    request: Question
    analysis: Analysis
    index: Index
    ranker: WordRanker
    meaning: MeaningRanker | None
    entries: list[Passage]

    def best(self, keep: int) -> tuple[list[Passage], Weights]:
        analysis, request = self.analysis, self.request
        rarity = {term: idf(self.index, term) for term in analysis.terms}
        for form, term in self._forms.items():
            rarity[term] = min(rarity[term], idf(self.index, form))
        weights = {term: each * self.ranker.importance(term) for term, each in rarity.items()}
        ceiling = sum(weights.values())
        shares = {term: weight / ceiling for term, weight in weights.items()}
        absent = [term for term in shares if not self.index.frequency(in_words(term))]
        weighed = Weights(terms=shares, absent=[t for t in absent if t not in self._forms.values()])
        question = QuestionWords(shares, stems(analysis.text), analysis.answer_type, ceiling)
        terms = word_terms(question, self.ranker) + alias_terms(analysis)
        for form, term in self._forms.items():
            weight = weights[term] / idf(self.index, form)
            terms.append(in_words(form, weight=weight))
        found, related = self._candidates(terms, max(CANDIDATES, keep))
        if self.meaning and "words" not in request.layers:
            nearest = nearest_to(self._vectors(), self.index, max(SHORTLIST, keep))
            scored = [p.but(cosine=p.score, score=COSINE_SCALE * p.score) for p in nearest]
            return self._stemmed(scored), weighed
        if request.ranking == "triple-vector":
            return self._stemmed(found), weighed.but(idf=self._inverse_frequencies())
        if request.ranking == "bm25":
            return self._stemmed(found[:keep]), weighed
        pronouns, followers = PronounSearch(self.index, analysis, shares, terms), []
        resolves = request.uses_triples and plan_of(analysis).form != "definition"
        if resolves and "words" in request.layers:
            found[:NAMING_PASSAGES] = self._stemmed(found[:NAMING_PASSAGES])
            followers = pronouns.followers(found[:NAMING_PASSAGES])
            found = sorted({p.place: p for p in found + followers}.values(), key=lambda p: -p.score)
        related |= {passage.place for passage in followers}
        best = self._blended(question, found, related, pronouns, max(keep, SHORTLIST))
        if resolves and best:
            least = best[0].score + math.log(MIN_RESOLVED_ODDS)
            best = [pronouns.with_earlier(p) if p.score >= least else p for p in best]
        best[:JOINED] = [p.but(sequel=sequel_of(p, self.index)) for p in best[:JOINED]]
        if "list" in request.forms and (analysis.wants_several or len(request.forms) == 1):
            best[:JOINED] = [
                p.but(listing=listing_for(p, shares, self.index)) for p in best[:JOINED]
            ]
        return best, weighed

    def _candidates(
        self, by_words: list[Term], limit: int
    ) -> tuple[list[Passage], set[tuple[str, int]]]:
        """By BM25 over the words, or else the relations; and where the best with a relation are."""
        analysis, request, search = self.analysis, self.request, self.index.search
        whole = whole_matches(analysis, request.term_layers)
        if "words" not in request.layers:
            return search(
                [AnyOf(whole + partial_matches(analysis, request.term_layers))], limit
            ), set()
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
        pronouns: PronounSearch,
        room: int,
    ) -> list[Passage]:
        if "words" not in self.request.layers:
            layered = [p.but(features={"layer_bm25": p.score / found[0].score}) for p in found]
            return self._stemmed(layered[:room])
        is_thorough = self.request.mode == "thorough"
        prunes = plan_of(self.analysis).form != "definition" and not is_thorough
        best_bm25 = found[0].score if found else 1.0
        meaning = None if self._spares_the_vectors(question, found) else self.meaning
        if meaning:
            pinned = self.entries + [p for p in found if p.place in related]
            found = join_by_meaning(
                question, found, pinned, self._vectors(), self.index, is_thorough
            )
            found = [self._as_if_named(p, pronouns) if p.references else p for p in found]
        elif prunes:
            least = MIN_RELATIVE_BM25 * best_bm25
            found = found[:MIN_KEPT] + [p for p in found[MIN_KEPT:] if p.score >= least]

        def by_words(passage: Passage) -> Passage:
            features = overlap_features(question, passage, best_bm25)
            score = self.ranker.blend.score(features)
            return passage.but(features=features | {"words_score": score}, score=score)

        found = list(map(by_words, self._stemmed(found)))
        if meaning and found:
            found = meaning.ranked(self.analysis, question, found)
        elif self.entries and found:
            # The ranking by words knows nothing of headings.
            top = max(passage.score for passage in found) + ENTRY_LEAD
            named = [by_words(p).but(score=top) for p in self._stemmed(self.entries)]
            found = list({p.place: p for p in found + named}.values())
        best = sorted(found, key=lambda passage: -passage.score)
        best = best[:room] + [p for p in best[room:] if p.place in related]
        floor = best[0].score + math.log(MIN_RELATIVE_ODDS) if best and prunes else -math.inf
        return best[:MIN_KEPT] + [p for p in best[MIN_KEPT:] if p.score >= floor]

    def _spares_the_vectors(self, question: QuestionWords, found: list[Passage]) -> bool:
        """Only in `fast` mode: without a cosine, a third fewer real queries get a sure answer."""
        may_skip = self.request.mode == "fast" and plan_of(self.analysis) is FACT
        # A passage that spells an acronym out has both names, so it leads by BM25 whatever it says.
        return may_skip and not self.analysis.aliases and is_settled_by_words(question, found)

    def _vectors(self) -> list[Vector]:
        """Of the question, and of the same with the collection's other names."""
        text = reworded = self.analysis.text
        for asked, other in self.analysis.aliases.items():
            reworded = f" {reworded} ".replace(f" {asked} ", f" {other} ").strip()
        return list(map(embedder().embed, dict.fromkeys((text, reworded))))

    def _as_if_named(self, passage: Passage, pronouns: PronounSearch) -> Passage:
        """Its vector lacks the name, so it is also compared with a question that lacks it."""
        vector = embedder().embed(pronouns.wording_for(passage))
        (cosine,) = self.index.cosines(vector, [passage])
        return passage.but(cosine=max(passage.cosine or 0.0, cosine or 0.0))

    def _stemmed(self, passages: list[Passage]) -> list[Passage]:
        return [with_asked_stems(stemmed(p), self.analysis.aliases, self._forms) for p in passages]

    @cached_property
    def _forms(self) -> dict[str, str]:
        return irregular_forms(self.analysis.terms, self.index)

    def _inverse_frequencies(self) -> dict[str, float]:
        """Pizzato's equation 4.3, with one passage added so that no weight is zero or infinite."""
        index = self.index
        return {
            dimension.name: math.log(
                (index.counted + 1)
                / max(1, index.frequency(Term(dimension.layer, dimension.terms)))
            )
            for vector in query_dimensions(self.analysis, self.request.term_layers).values()
            for dimension in vector
        }

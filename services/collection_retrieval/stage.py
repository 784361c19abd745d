"""collection_retrieval: the index's layers find candidates, and their words order them."""

import math
from functools import partial

from tantivy import Query

from services.collection_retrieval.feedback import with_entities
from services.collection_retrieval.glossary import look_up
from services.collection_retrieval.overlap import QuestionWords, overlap_features
from services.collection_retrieval.queries import (
    partial_matches,
    restricted,
    whole_matches,
    words_query,
)
from services.collection_retrieval.ranker import FILE_NAME, SHIPPED, WordRanker
from services.collection_retrieval.targets import biography_candidates, with_known_spelling
from shared.contracts.collections import DEFAULT_COLLECTION, GLOSSARY
from shared.contracts.job import Job, Snippet, Stage
from shared.language.qplm.vectors import query_dimensions
from shared.language.terms import stems
from shared.search.tantivy.index import Collections, IndexView, any_of
from shared.settings import Settings

CANDIDATES = 20
# Passages that hold one of the question's relations whole, wherever BM25 ranks them.
RELATION_CANDIDATES = 2
# How many go on to be ranked by their relations.
SHORTLIST = 6
# Unless the mode is thorough, a passage this far behind the best is not worth the later stages'
# time. On held-out training questions, 2 in 1,000 lost their passage by it.
MIN_RELATIVE_BM25 = 0.55
MIN_RELATIVE_ODDS = 0.002


def load(settings: Settings) -> Stage:
    ranker = WordRanker.load((settings.ranker or SHIPPED) / FILE_NAME)
    return partial(
        retrieve, collections=Collections(settings.home), ranker=ranker, keep=settings.passages
    )


def retrieve(job: Job, collections: Collections, ranker: WordRanker, keep: int) -> Job:
    name, kind = job.request.collection, job.analysed.kind
    job = job.but(versions=f"{collections.version(name)}:{collections.version(GLOSSARY)}")
    has_glossary = collections.exists(GLOSSARY)
    # With a glossary or the web, there is something to ask before any document is added.
    optional = name == DEFAULT_COLLECTION and (has_glossary or job.steps)
    index = None if optional and not collections.exists(name) else collections.view(name)
    if kind == "factoid":
        return _search(job, index, ranker, keep) if index else job
    glossary = collections.view(GLOSSARY) if has_glossary else None
    job = with_known_spelling(job, index, glossary)
    job = _search(job, index, ranker, keep) if index else job
    pages = biography_candidates(index, job) if index and kind == "person" else []
    entry = look_up(glossary, job.analysed.target) if glossary else []
    return job.but(snippets=[*pages, *job.snippets, *entry])


def _search(job: Job, index: IndexView, ranker: WordRanker, keep: int) -> Job:
    analysis, request = job.analysed, job.request
    if not analysis.terms:
        return job
    weights = {term: index.idf(term) * ranker.importance(term) for term in analysis.terms}
    ceiling = sum(weights.values())
    shares = {term: weight / ceiling for term, weight in weights.items()}
    question = QuestionWords(shares, stems(analysis.text), analysis.answer_type, ceiling)
    if "words" not in request.layers and (waiting := index.count_unannotated()):
        job = job.warn(f"{waiting:,} passages are not annotated yet, so only `words` finds them.")
    found, related = _candidates(job, index, words_query(question, ranker), max(CANDIDATES, keep))
    job = job.but(term_weights=shares)
    if request.ranking == "triple-vector":
        return job.but(snippets=found, idf=_inverse_frequencies(job, index))
    if request.ranking == "bm25":
        return job.but(snippets=found[:keep])

    def ranked(passage: Snippet) -> Snippet:
        if "words" not in request.layers:
            return passage.but(features={"layer_bm25": passage.score / found[0].score})
        features = overlap_features(question, passage, found[0].score)
        score = ranker.blend.score(features)
        return passage.but(features=features | {"words_score": score}, score=score)

    thrifty = (
        request.mode != "thorough" and "words" in request.layers and analysis.kind == "factoid"
    )
    if thrifty:
        found = [p for p in found if p.score >= MIN_RELATIVE_BM25 * found[0].score]
    best = sorted(map(ranked, found), key=lambda passage: -passage.score)
    room = max(keep, SHORTLIST)
    best = best[:room] + [p for p in best[room:] if p.place in related]
    if thrifty:
        best = [p for p in best if p.score >= best[0].score + math.log(MIN_RELATIVE_ODDS)]
    return job.but(snippets=best)


def _candidates(
    job: Job, index: IndexView, by_words: Query, limit: int
) -> tuple[list[Snippet], set[tuple[str, int]]]:
    """By BM25 over the words, or else the relations; and the places of the best with a relation."""
    whole = whole_matches(job)
    if "words" not in job.request.layers:
        return index.search(any_of(whole + partial_matches(job)), limit), set()
    found = index.search(by_words, limit)
    if job.request.entity_feedback:
        by_words = with_entities(by_words, found, job.analysed.answer_type)
        found = index.search(by_words, limit)
    if not (whole and len(found) > SHORTLIST and job.request.uses_relations):
        return found, set()
    related = index.search(restricted(by_words, whole), RELATION_CANDIDATES)
    return list({p.place: p for p in found + related}.values()), {p.place for p in related}


def _inverse_frequencies(job: Job, index: IndexView) -> dict[str, float]:
    """Equation 4.3 of the thesis, with one passage added so that no weight is zero or infinite."""
    return {
        dimension.name: math.log(
            (index.counted + 1) / max(1, index.frequency(*dimension.terms, field=dimension.layer))
        )
        for vector in query_dimensions(job.analysed, job.request.layers).values()
        for dimension in vector
    }

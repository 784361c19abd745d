"""A question as queries on each layer of the index."""

from collections.abc import Iterator
from itertools import pairwise

from tantivy import Query

from services.collection_retrieval.overlap import QuestionWords
from services.collection_retrieval.ranker import WordRanker
from shared.contracts.job import Job
from shared.contracts.relations import Relation
from shared.search.tantivy.index import all_of, any_of, phrase_query


def words_query(question: QuestionWords, ranker: WordRanker) -> Query:
    terms = [
        Query.boost_query(phrase_query("words", [term]), ranker.importance(term))
        for term in question.weights
    ]
    # A letter is too common to weigh much alone, but "vitamin A" is not.
    lettered = [
        phrase_query("words", pair)
        for pair in dict.fromkeys(pairwise(question.sequence))
        if pair[0] in question.weights and len(pair[1]) == 1 and pair[1] in question.weights
    ]
    return any_of(terms + lettered)


def whole_matches(job: Job) -> list[Query]:
    """Both words of a relation, in the question's roles."""
    return [phrase_query(layer, relation.terms) for layer, relation in _relations(job)]


def partial_matches(job: Job) -> list[Query]:
    """One word in the question's role, whatever the other is. The open slot is such a match."""
    terms = [(layer, term) for layer, relation in _relations(job) for term in relation.terms]
    if (slot := job.analysed.slot) and "qplm" in job.request.layers:
        terms.append(("qplm", slot.terms[0]))
    return [phrase_query(layer, [term]) for layer, term in dict.fromkeys(terms)]


def restricted(query: Query, to_any_of: list[Query]) -> Query:
    """The query's own scores, for the passages that also match one of the others."""
    return all_of([query, Query.const_score_query(any_of(to_any_of), 0.0)])


def _relations(job: Job) -> Iterator[tuple[str, Relation]]:
    for layer in job.request.layers:
        yield from ((layer, relation) for relation in job.analysed.relations.get(layer, []))

"""A question as terms in each layer of the index."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from services.collection_retrieval.overlap import QuestionWords
from services.collection_retrieval.ranker import WordRanker
from shared.contracts.findings import Analysis
from shared.contracts.relations import Layer, Relation
from shared.language.terms import stems
from shared.search.queries import Term, in_words


def word_terms(question: QuestionWords, ranker: WordRanker) -> list[Term]:
    single = [in_words(term, weight=ranker.importance(term)) for term in question.weights]
    # A letter is too common to weigh much alone, but "vitamin A" is not.
    lettered = [
        in_words(*pair)
        for pair in dict.fromkeys(pairwise(question.sequence))
        if pair[0] in question.weights and len(pair[1]) == 1 and pair[1] in question.weights
    ]
    return single + lettered


def alias_terms(analysis: Analysis) -> list[Term]:
    """A long form weighs about as much as its acronym."""
    others = (stems(other) for other in analysis.aliases.values())
    return [in_words(*other, weight=1 / len(other)) for other in others]


def whole_matches(analysis: Analysis, layers: Sequence[Layer]) -> list[Term]:
    """Both words of a relation, in the question's roles."""
    return [Term(layer, relation.terms) for layer, relation in _relations(analysis, layers)]


def partial_matches(analysis: Analysis, layers: Sequence[Layer]) -> list[Term]:
    """One word in the question's role, whatever the other is. The open slot is such a match."""
    terms = [Term(layer, (t,)) for layer, r in _relations(analysis, layers) for t in r.terms]
    if analysis.slot and "qplm" in layers:
        terms.append(Term("qplm", analysis.slot.terms[:1]))
    return list(dict.fromkeys(terms))


def _relations(analysis: Analysis, layers: Sequence[Layer]) -> Iterator[tuple[Layer, Relation]]:
    for layer in layers:
        yield from ((layer, relation) for relation in analysis.relations.get(layer, []))

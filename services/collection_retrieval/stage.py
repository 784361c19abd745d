"""collection_retrieval: BM25 finds candidates, and a learned blend of overlaps orders them."""

from functools import partial
from itertools import pairwise

from tantivy import Query

from services.collection_retrieval.glossary import look_up
from services.collection_retrieval.overlap import QuestionWords, overlap_features
from services.collection_retrieval.ranker import FILE_NAME, SHIPPED, WordRanker
from shared.documents import DEFAULT_COLLECTION, GLOSSARY
from shared.index.search import Collections, IndexView, any_of, phrase_query
from shared.job import Job, Snippet, Stage
from shared.settings import Settings
from shared.text.terms import stems

CANDIDATES = 20


def load(settings: Settings) -> Stage:
    ranker = WordRanker.load((settings.ranker or SHIPPED) / FILE_NAME)
    return partial(
        retrieve, collections=Collections(settings.home), ranker=ranker, keep=settings.passages
    )


def retrieve(job: Job, collections: Collections, ranker: WordRanker, keep: int) -> Job:
    name = job.request.collection
    has_glossary = collections.exists(GLOSSARY)
    only_glossary = has_glossary and name == DEFAULT_COLLECTION and not collections.exists(name)
    if not only_glossary:
        job = _search(job, collections.view(name), ranker, keep)
    if has_glossary and job.analysed.kind != "factoid":
        entry = look_up(collections.view(GLOSSARY), job.analysed.target)
        job = job.but(snippets=[*job.snippets, *entry])
    return job


def _search(job: Job, index: IndexView, ranker: WordRanker, keep: int) -> Job:
    analysis = job.analysed
    if not analysis.terms:
        return job
    weights = {term: index.idf(term) * ranker.importance(term) for term in analysis.terms}
    ceiling = sum(weights.values())
    shares = {term: weight / ceiling for term, weight in weights.items()}
    question = QuestionWords(shares, stems(analysis.text), analysis.answer_type, ceiling)
    candidates = index.search(_query(question, ranker), max(CANDIDATES, keep))

    def ranked(passage: Snippet) -> Snippet:
        features = overlap_features(question, passage, candidates[0].score)
        return passage.but(features=features, score=ranker.blend.score(features))

    best = sorted(map(ranked, candidates), key=lambda passage: -passage.score)[:keep]
    return job.but(term_weights=shares, snippets=best)


def _query(question: QuestionWords, ranker: WordRanker) -> Query:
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

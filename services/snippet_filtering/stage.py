"""snippet_filtering: keep the sentences that bear on the question, once each."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from services.snippet_filtering.duplicates import drop_near_duplicates
from services.snippet_filtering.relevance import names_target
from services.snippet_filtering.sentences import (
    FILE_NAME,
    GOES_ON,
    SHIPPED,
    SentenceFeatures,
    SentenceRanker,
)
from shared.contracts.job import Job, Snippet, Stage
from shared.language.people.clauses import clauses_about
from shared.language.people.names import name_of
from shared.language.terms import content_terms, stems
from shared.settings import Settings

# A passage with less than this share of the best one's relevance is about something else.
MIN_RELATIVE_RELEVANCE = 0.3
# Sentences are kept, likeliest first, until they have this much of the chance.
KEPT_CHANCE = 0.98
MAX_PER_PAGE = 150


def load(settings: Settings) -> Stage:
    # A ranker that was trained without sentences leaves them to the shipped one.
    folders = (settings.ranker or SHIPPED, SHIPPED)
    ranker = SentenceRanker.load(next(f / FILE_NAME for f in folders if (f / FILE_NAME).exists()))
    return partial(filter_snippets, ranker=ranker, similarity=settings.duplicate_similarity)


def filter_snippets(job: Job, ranker: SentenceRanker, similarity: float) -> Job:
    target = job.analysed.target
    if job.analysed.kind == "factoid":
        relevant = _best_sentences(job, ranker)
    else:
        relevant = [s for p in job.passages for s in islice(_statements(p, target), MAX_PER_PAGE)]
    distinct = drop_near_duplicates(relevant, similarity, job.analysed.terms)
    return job.but(snippets=distinct + job.glossary)


def _best_sentences(job: Job, ranker: SentenceRanker) -> list[Snippet]:
    features = list(map(SentenceFeatures(job).of, job.passages))
    best = [max(sentence["relevance"] for sentence in passage) for passage in features]
    share = 1.0 if job.request.mode == "thorough" else KEPT_CHANCE
    return [
        passage.but(chances=ranker.chances(features[rank]), features={}).likeliest(share)
        for rank, passage in enumerate(job.passages)
        if rank == 0 or best[rank] >= MIN_RELATIVE_RELEVANCE * max(best)
    ]


def _statements(passage: Snippet, target: str) -> Iterator[Snippet]:
    """A biography's clauses about its subject; of any other text, the sentences on the target."""
    if passage.biography:
        yield from clauses_about(name_of(target), passage)
        return
    terms, follows = set(content_terms(target)), False
    for span, text in zip(passage.sentences, passage.sentence_texts(), strict=True):
        if follows := names_target(stems(text), terms) or (follows and text.startswith(GOES_ON)):
            yield passage.only(span)

"""snippet_filtering: keep the sentences that bear on the question, once each."""

from collections.abc import Iterator
from functools import partial

from services.snippet_filtering.duplicates import drop_near_duplicates
from services.snippet_filtering.relevance import names_target, relevance
from shared.job import Job, Snippet, Stage
from shared.settings import Settings
from shared.text.terms import content_terms, stems

# Reading is most of a question's cost, and it grows with every character.
READ_CHARACTERS = 620
# A passage with less than this share of the best one's relevance is about something else.
MIN_RELATIVE_RELEVANCE = 0.3
# A sentence that follows a relevant one often goes on about it, through a pronoun.
CARRIED_OVER = 0.35


def load(settings: Settings) -> Stage:
    return partial(filter_snippets, similarity=settings.duplicate_similarity)


def filter_snippets(job: Job, similarity: float) -> Job:
    target = set(content_terms(job.analysed.target))
    if job.analysed.kind == "factoid":
        relevant = _best_sentences(job.passages, job.term_weights, target)
    else:
        relevant = list(_sentences_naming(target, job.passages))
    distinct = drop_near_duplicates(relevant, similarity, job.analysed.terms)
    return job.but(snippets=distinct + job.glossary)


def _best_sentences(
    passages: list[Snippet], weights: dict[str, float], target: set[str]
) -> list[Snippet]:
    scores = [
        [relevance(stems(text), weights, target) for text in passage.sentence_texts()]
        for passage in passages
    ]
    bar = MIN_RELATIVE_RELEVANCE * max(map(max, scores), default=0)
    return [
        narrow(passage, by_sentence)
        for rank, (passage, by_sentence) in enumerate(zip(passages, scores, strict=True))
        if rank == 0 or max(by_sentence) >= bar
    ]


def narrow(passage: Snippet, scores: list[float]) -> Snippet:
    """The passage's most relevant sentences that fit the reading budget, in their order."""
    padded = [0.0, *scores, 0.0]
    merit = [
        score + CARRIED_OVER * (padded[i] + padded[i + 2] / 2) for i, score in enumerate(scores)
    ]
    kept: list[tuple[int, int]] = []
    room = READ_CHARACTERS
    for i in sorted(range(len(scores)), key=lambda i: -merit[i]):
        start, end = passage.sentences[i]
        if end - start <= room or not kept or (scores[i] == max(scores) > 0 and room > 0):
            kept.append((start, end))
            room -= end - start
    return passage.but(sentences=sorted(kept))


def _sentences_naming(target: set[str], passages: list[Snippet]) -> Iterator[Snippet]:
    for passage in passages:
        for span, text in zip(passage.sentences, passage.sentence_texts(), strict=True):
            if names_target(stems(text), target):
                yield passage.but(sentences=[span])

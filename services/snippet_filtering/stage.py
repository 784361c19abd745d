"""snippet_filtering: keep the sentences that bear on the question, once each."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

from services.snippet_filtering.duplicates import drop_near_duplicates
from services.snippet_filtering.relevance import names_target, relevance
from shared.job import Job, Snippet, Stage
from shared.people.clauses import clauses_about
from shared.people.names import name_of
from shared.settings import Settings
from shared.text.terms import content_terms, stems

# Reading is most of a question's cost, and it grows with every character.
READ_CHARACTERS = 620
# A passage with less than this share of the best one's relevance is about something else.
MIN_RELATIVE_RELEVANCE = 0.3
# A sentence that follows a relevant one often goes on about it, through a pronoun.
CARRIED_OVER = 0.35
MAX_PER_PAGE = 150
_GOES_ON = ("It ", "Its ", "They ", "Their ", "He ", "His ", "She ", "Her ")


def load(settings: Settings) -> Stage:
    return partial(filter_snippets, similarity=settings.duplicate_similarity)


def filter_snippets(job: Job, similarity: float) -> Job:
    target = job.analysed.target
    if job.analysed.kind == "factoid":
        relevant = _best_sentences(job.passages, job.term_weights, set(content_terms(target)))
    else:
        relevant = [s for p in job.passages for s in islice(_statements(p, target), MAX_PER_PAGE)]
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


def _statements(passage: Snippet, target: str) -> Iterator[Snippet]:
    """A biography's clauses about its subject; of any other text, the sentences on the target."""
    if passage.biography:
        yield from clauses_about(name_of(target), passage)
        return
    terms, follows = set(content_terms(target)), False
    for span, text in zip(passage.sentences, passage.sentence_texts(), strict=True):
        if follows := names_target(stems(text), terms) or (follows and text.startswith(_GOES_ON)):
            yield passage.only(span)

"""A fact from the web: independent sources that agree raise an answer (Pizzato 2009, 6.1.4)."""

import math
from collections import defaultdict
from collections.abc import Mapping

from services.answer_assembly.spans.answers import Scored, answer_key, corroboration, merge
from services.answer_assembly.spans.candidates import passage_candidates
from services.answer_assembly.spans.methods import Method
from services.answer_assembly.spans.question import SpanQuestion
from shared.contracts.excerpts import Passage
from shared.contracts.result import Answer
from shared.documents.sites import site_of, trust_of

# The chance that the best passage is the right one. Others get less by their scores alone, so
# that finding the same fact five times does not make each finding a fifth as likely.
BEST_CHANCE = 0.6
# A passage of the collection supports the answer with this share of the web sentence's overlap.
SUPPORTING_OVERLAP = 0.3


def vote(
    question: SpanQuestion,
    passages: list[Passage],
    local: list[Passage],
    method: Method,
    trust: Mapping[str, float],
) -> list[Answer]:
    """Two sites that each give an answer 0.6 together give it 0.84: 1 - 0.4 x 0.4.

    A site with a trust of 2 counts as two. Near-duplicate passages were merged before, so copies
    of one text count once. `local` are the collection's passages, which may add evidence.
    """
    find_spans, confidence = method.find_spans, method.confidence
    top = max(passage.score for passage in passages)
    scored: Scored = []
    for passage in passages:
        if scored and question.is_overdue:
            break
        chance = BEST_CHANCE * math.exp(passage.score - top)
        scored += [
            (confidence.of_candidate(c, question.doubts), c)
            for c in passage_candidates(find_spans, question, passage, chance)
        ]
    doubts: dict[str, dict[str, float]] = defaultdict(dict)
    for score, candidate in scored:
        url = candidate.evidence.url or ""
        by_site, doubt = doubts[answer_key(candidate.text)], (1 - score) ** trust_of(url, trust)
        by_site[site_of(url)] = min(doubt, by_site.get(site_of(url), 1.0))
    answers = merge(scored)
    for answer in answers:
        answer.confidence = round(1 - math.prod(doubts[answer_key(answer.text)].values()), 4)
    answers.sort(key=lambda answer: -answer.confidence)
    for best in answers[:1]:
        copies = [twin for passage in passages for twin in passage.duplicates]
        best.evidence += [
            *corroboration(question, best, copies, find_spans),
            *corroboration(question, best, local, find_spans, SUPPORTING_OVERLAP),
        ]
    return answers

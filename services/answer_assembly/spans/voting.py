"""A fact from the web: independent sources that agree raise an answer (Pizzato 2009, 6.1.4)."""

import math
import time
from collections import defaultdict
from collections.abc import Mapping

from services.answer_assembly.spans.answers import Scored, answer_key, corroboration, merge
from services.answer_assembly.spans.candidates import SpanFinder, snippet_candidates
from services.answer_assembly.spans.confidence import Confidence
from shared.contracts.job import Job
from shared.contracts.result import Answer
from shared.documents.sites import site_of, trust_of

# The chance that the best passage is the right one. Others get less by their scores alone, so
# that finding the same fact five times does not make each finding a fifth as likely.
BEST_CHANCE = 0.6
# A passage of the collection supports the answer with this share of the web sentence's overlap.
SUPPORTING_OVERLAP = 0.3


def vote(
    job: Job, find_spans: SpanFinder, confidence: Confidence, trust: Mapping[str, float]
) -> list[Answer]:
    """An answer is wrong only if every site that gives it is; a weight of 2 counts as two sites.

    Near-duplicate passages were merged before, so copies of one text are one voice.
    """
    top = max(snippet.score for snippet in job.snippets)
    scored: Scored = []
    for snippet in job.snippets:
        if scored and time.time() > job.deadline:
            break
        chance = BEST_CHANCE * math.exp(snippet.score - top)
        scored += [
            (confidence.of(c.features), c)
            for c in snippet_candidates(find_spans, job, snippet, chance)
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
        copies = [twin for snippet in job.snippets for twin in snippet.duplicates]
        best.evidence += [
            *corroboration(job, best, copies, find_spans),
            *corroboration(job, best, job.fallback.snippets, find_spans, SUPPORTING_OVERLAP),
        ]
    return answers

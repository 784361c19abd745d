"""A snippet's spans as candidate answers, with the features that decide their confidence."""

import math
from dataclasses import dataclass

from services.answer_assembly.reader import ReadSpan
from shared.answers import Evidence
from shared.job import Job, Snippet
from shared.text.answer_types import type_mark
from shared.text.answers import answer_tokens, token_f1
from shared.text.terms import content_terms, stems

CANDIDATES_PER_SNIPPET = 3


@dataclass(frozen=True)
class Candidate:
    text: str
    evidence: Evidence
    features: dict[str, float]


def snippet_candidates(
    job: Job, snippet: Snippet, chance: float, spans: list[ReadSpan]
) -> list[Candidate]:
    """The spans that do not overlap a better one. `chance` is retrieval's belief in the snippet.

    Of overlapping spans the one kept is the nearest to all of them, weighted by probability.
    """
    tokens = [answer_tokens(snippet.text[span.start : span.end]) for span in spans]
    agreement = {
        span: sum(
            other.probability * token_f1(words, o) for other, o in zip(spans, tokens, strict=True)
        )
        for span, words in zip(spans, tokens, strict=True)
        if any(character.isalnum() for character in snippet.text[span.start : span.end])
    }
    remaining = sorted(agreement, key=lambda span: -span.margin)
    candidates: list[Candidate] = []
    while remaining and len(candidates) < CANDIDATES_PER_SNIPPET:
        best = remaining[0]
        group = [span for span in remaining if span.start < best.end and best.start < span.end]
        chosen = max(group, key=lambda span: agreement[span] + span.probability / 2)
        remaining = [span for span in remaining if span not in group]
        text = snippet.text[chosen.start : chosen.end]
        evidence = snippet.evidence(chosen.start, chosen.end)
        features = _reading_features(best.margin, agreement[chosen], spans[0].margin)
        features |= _context_features(job, snippet, chance, text, evidence.sentence)
        candidates.append(Candidate(text, evidence, features))
    return candidates


def sentence_overlap(job: Job, sentence: str) -> float:
    """The share of the question's weight that the sentence holds."""
    present = set(stems(sentence))
    return sum(weight for term, weight in job.term_weights.items() if term in present)


def _reading_features(margin: float, agreement: float, best_margin: float) -> dict[str, float]:
    return {
        "margin": math.tanh(margin / 16),
        "margin_sign": math.tanh(margin / 4),
        "behind_best": math.tanh((best_margin - margin) / 4),
        "agreement": min(agreement, 1.0),
        "log_agreement": math.log(min(agreement, 1.0) + 0.01),
    }


def _context_features(
    job: Job, snippet: Snippet, chance: float, text: str, sentence: str
) -> dict[str, float]:
    terms = content_terms(text)
    mark = type_mark(job.analysed.answer_type)
    overlap = snippet.features.get("passage_overlap", 0.0)
    present = set(stems(f"{snippet.title} {snippet.text}"))
    missing = [weight for term, weight in job.term_weights.items() if term not in present]
    return {
        "retrieval_chance": chance,
        "log_retrieval_chance": math.log(chance + 0.002),
        "passage_overlap": overlap,
        "missing_terms": min(len(missing), 4) / 4,
        "heaviest_missing": max(missing, default=0.0),
        "has_heaviest": float(max(job.term_weights.values(), default=0) not in missing),
        "found_terms": min(len(job.term_weights) - len(missing), 8) / 8,
        "title_overlap": snippet.features.get("title_overlap", 0.0),
        "word_pairs": min(snippet.features.get("word_pairs", 0.0), 1.0),
        "sentence_overlap": sentence_overlap(job, sentence),
        "repeats_question": sum(t in job.term_weights for t in terms) / max(len(terms), 1),
        "length": math.log(1 + len(text.split())),
        "wrong_type": float(mark is not None and not mark.search(f"a {text}")),
    }

"""A snippet's spans as candidate answers, with the features that decide their confidence."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from services.answer_assembly.spans.reader import ReadSpan
from shared.contracts.job import Job, Snippet
from shared.contracts.result import Evidence
from shared.language.answer_overlap import answer_tokens, token_f1
from shared.language.answer_types import type_mark
from shared.language.terms import content_terms, stems

CANDIDATES_PER_SNIPPET = 3

# Features from the second opinion have names that begin with this.
HINT = "hint"
HINT_WEIGHT = 0.25

Spans = Callable[[Job, Snippet], list[ReadSpan]]


@dataclass(frozen=True)
class SpanFinder:
    """`hints` is a second opinion from the relations, heard when the question uses them."""

    spans: Spans
    hints: Spans | None = None


@dataclass(frozen=True)
class Candidate:
    text: str
    evidence: Evidence
    features: dict[str, float]


def snippet_candidates(
    find_spans: SpanFinder, job: Job, snippet: Snippet, chance: float
) -> list[Candidate]:
    """The spans that do not overlap a better one. `chance` is retrieval's belief in the snippet.

    Of overlapping spans the one kept is the nearest to all of them, weighted by probability.
    """
    spans = find_spans.spans(job, snippet)
    hints = (
        find_spans.hints(job, snippet) if find_spans.hints and job.request.uses_relations else []
    )
    tokens = {span: answer_tokens(snippet.text[span.start : span.end]) for span in spans + hints}

    def nearness(others: list[ReadSpan]) -> dict[ReadSpan, float]:
        """Each span's expected F1, were the others' probabilities right."""
        return {
            span: sum(other.probability * token_f1(tokens[span], tokens[other]) for other in others)
            for span in spans
            if any(map(str.isalnum, snippet.text[span.start : span.end]))
        }

    agreement, hinted = nearness(spans), nearness(hints)
    remaining = sorted(agreement, key=lambda span: -span.margin)
    context = _snippet_features(job, snippet, chance)
    candidates: list[Candidate] = []
    while remaining and len(candidates) < CANDIDATES_PER_SNIPPET:
        best = remaining[0]
        group = [span for span in remaining if span.start < best.end and best.start < span.end]
        chosen = max(
            group,
            key=lambda span: agreement[span] + span.probability / 2 + HINT_WEIGHT * hinted[span],
        )
        remaining = [span for span in remaining if span not in group]
        text = snippet.text[chosen.start : chosen.end]
        evidence = snippet.evidence(chosen.start, chosen.end)
        features = _reading_features(best.margin, agreement[chosen], spans[0].margin)
        features |= context | _answer_features(job, text, evidence.sentence)
        features |= _sentence_features(snippet, chosen.start)
        if hints:
            features[HINT] = hinted[chosen]
            features[f"{HINT}_log"] = math.log(hinted[chosen] + 0.02)
            features[f"{HINT}_margin"] = math.tanh(hints[0].margin / 8)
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


def _snippet_features(job: Job, snippet: Snippet, chance: float) -> dict[str, float]:
    """From the text, so that they mean the same whichever layers and ranking found the snippet."""
    title, body = stems(snippet.title), stems(snippet.text)
    present = {*title, *body}
    asked = [p for p in pairwise(stems(job.analysed.text)) if job.term_weights.keys() >= set(p)]
    missing = [weight for term, weight in job.term_weights.items() if term not in present]
    return {
        "retrieval_chance": chance,
        "log_retrieval_chance": math.log(chance + 0.002),
        "passage_overlap": 1 - sum(missing),
        "missing_terms": min(len(missing), 4) / 4,
        "heaviest_missing": max(missing, default=0.0),
        "has_heaviest": float(max(job.term_weights.values(), default=0) not in missing),
        "found_terms": min(len(job.term_weights) - len(missing), 8) / 8,
        "title_overlap": sentence_overlap(job, snippet.title),
        "phrases": min(len(set(asked).intersection(pairwise(body))), 3) / 3,
        "missing_phrases": min(len(set(asked).difference(pairwise(body))), 3) / 3,
    }


def _sentence_features(snippet: Snippet, at: int) -> dict[str, float]:
    """Where sentences were not ranked, as for a definition, none is preferred."""
    number = sum(start <= at for start, _ in snippet.sentences) - 1
    chance = snippet.chances[number] if snippet.chances else 1 / len(snippet.sentences)
    return {"sentence_chance": chance, "log_sentence_chance": math.log(chance + 0.005)}


def _answer_features(job: Job, text: str, sentence: str) -> dict[str, float]:
    terms = content_terms(text)
    mark = type_mark(job.analysed.answer_type)
    return {
        "sentence_overlap": sentence_overlap(job, sentence),
        "repeats_question": sum(t in job.term_weights for t in terms) / max(len(terms), 1),
        "length": math.log(1 + len(text.split())),
        "wrong_type": float(mark is not None and not mark.search(f"a {text}")),
    }

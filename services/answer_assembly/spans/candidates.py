"""A passage's spans as candidate answers, with the features that decide their confidence."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from services.answer_assembly.spans.claim_check import CONTRADICTED
from services.answer_assembly.spans.edges import is_a_label, whole_span
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.reader import ReadSpan
from services.answer_assembly.spans.referents import reference_at, trust_in
from shared.contracts.excerpts import Passage
from shared.contracts.result import Evidence
from shared.documents.stemming import path_stems, sentence_stems, text_stems
from shared.language.answer_overlap import answer_tokens, token_f1
from shared.language.answer_types import type_mark
from shared.language.terms import content_terms

CANDIDATES_PER_PASSAGE = 3
# Of spans that overlap, one that repeats the question's words is less likely to be the answer.
REPEAT_WEIGHT = 0.5

_VALUE = re.compile(r"[\d/\\_=@]|(?<!\w)-\w|\w\.\w")

SpanFinder = Callable[[SpanQuestion, Passage], list[ReadSpan]]


@dataclass(frozen=True)
class Candidate:
    """`trust` is the share of its confidence that is left by the doubts of the span itself.

    If the span is a pronoun, `text` is the name that it stands for, and `named` is where that is.
    """

    passage: Passage
    text: str
    evidence: Evidence
    features: dict[str, float]
    trust: float
    named: Evidence | None = None

    @property
    def sources(self) -> list[Evidence]:
        return [self.named, self.evidence] if self.named else [self.evidence]


def passage_candidates(
    find_spans: SpanFinder, question: SpanQuestion, passage: Passage, chance: float
) -> list[Candidate]:
    """The spans that do not overlap a better one. `chance` is retrieval's belief in the passage.

    Of overlapping spans the one kept is the nearest to all of them, weighted by probability.
    """
    spans = find_spans(question, passage)
    tokens = {span: answer_tokens(passage.text[span.start : span.end]) for span in spans}
    # Each span's expected F1, if the probabilities are right.
    agreement = {
        span: sum(other.probability * token_f1(tokens[span], tokens[other]) for other in spans)
        for span in spans
        if any(map(str.isalnum, passage.text[span.start : span.end]))
        and not is_a_label(passage, span.start, span.end)
    }

    def merit(span: ReadSpan) -> float:
        repeated = _repeated_share(question, passage.text[span.start : span.end])
        return agreement[span] + span.probability / 2 - REPEAT_WEIGHT * repeated

    remaining = sorted(agreement, key=lambda span: -span.margin)
    context = passage_features(question, passage, chance)
    candidates: list[Candidate] = []
    while remaining and len(candidates) < CANDIDATES_PER_PASSAGE:
        best = remaining[0]
        group = [span for span in remaining if span.start < best.end and best.start < span.end]
        chosen = max(group, key=merit)
        remaining = [span for span in remaining if span not in group]
        start, end = whole_span(passage, chosen.start, chosen.end)
        text, evidence = passage.text[start:end], passage.evidence(start, end)
        reference = reference_at(passage, (start, end))
        named = reference.cited if reference else None
        text = reference.name if reference and named else text
        features = _reading_features(best.margin, agreement[chosen], spans[0].margin)
        features |= context | _answer_features(question, text)
        features |= _sentence_features(question, passage, chosen.start)
        if passage.section:
            features |= _manual_features(text, features)
        trust = question.doubts.of_span(passage, chosen.start, chosen.end)
        if question.check.contradicts(passage, (start, end)):
            trust = min(trust, CONTRADICTED)
        trust *= trust_in(reference, passage, question) if reference else 1
        candidates.append(Candidate(passage, text, evidence, features, trust, named))
    return candidates


def _reading_features(margin: float, agreement: float, best_margin: float) -> dict[str, float]:
    return {
        "margin": math.tanh(margin / 16),
        "margin_sign": math.tanh(margin / 4),
        "behind_best": math.tanh((best_margin - margin) / 4),
        "agreement": min(agreement, 1.0),
        "log_agreement": math.log(min(agreement, 1.0) + 0.01),
    }


def scaled_cosine(passage: Passage) -> float:
    """Spread like the other features, so that the fit's penalty treats it as it does them."""
    return 0.0 if passage.cosine is None else 5 * (passage.cosine - 0.5)


def passage_features(question: SpanQuestion, passage: Passage, chance: float) -> dict[str, float]:
    """From the text, so that they mean the same whichever layers and ranking found the passage."""
    title, body = path_stems(passage), text_stems(passage)
    present = {*title, *body}
    missing = [weight for term, weight in question.weights.items() if term not in present]
    return {
        "retrieval_chance": chance,
        "log_retrieval_chance": math.log(chance + 0.002),
        "passage_overlap": 1 - sum(missing),
        "missing_terms": min(len(missing), 4) / 4,
        "heaviest_missing": max(missing, default=0.0),
        "has_heaviest": float(max(question.weights.values(), default=0) not in missing),
        "found_terms": min(len(question.weights) - len(missing), 8) / 8,
        "title_overlap": question.overlap(title),
        "phrases": min(len(question.phrases.intersection(pairwise(body))), 3) / 3,
        "absent_terms": question.overlap(question.weighed.absent),
        "has_cosine": float(passage.cosine is not None),
        "cosine": scaled_cosine(passage),
        "in_section": float(bool(passage.section)),
        "missing_phrases": min(len(question.phrases.difference(pairwise(body))), 3) / 3,
    }


def _sentence_features(question: SpanQuestion, passage: Passage, at: int) -> dict[str, float]:
    """Where sentences were not ranked, as for a definition, none is preferred."""
    number = sum(start <= at for start, _ in passage.sentences) - 1
    chance = passage.chances[number] if passage.chances else 1 / len(passage.sentences)
    return {
        "sentence_overlap": question.overlap(sentence_stems(passage)[number]),
        "sentence_chance": chance,
        "log_sentence_chance": math.log(chance + 0.005),
    }


def _manual_features(text: str, features: dict[str, float]) -> dict[str, float]:
    """In a manual the reader is too sure of plain words, and less often wrong about a value."""
    crossed = ("margin", "retrieval_chance", "sentence_overlap")
    return {f"section_{name}": features[name] for name in crossed} | {
        "section_value": float(bool(_VALUE.search(text)))
    }


def _repeated_share(question: SpanQuestion, text: str) -> float:
    terms = content_terms(text)
    return sum(term in question.weights for term in terms) / max(len(terms), 1)


def _answer_features(question: SpanQuestion, text: str) -> dict[str, float]:
    mark = type_mark(question.analysis.answer_type)
    return {
        "repeats_question": _repeated_share(question, text),
        "no_content": float(not content_terms(text)),
        "length": math.log(1 + len(text.split())),
        "wrong_type": float(mark is not None and not mark.search(f"a {text}")),
    }

"""A passage's confidence: the fitted probability that it answers the question."""

from dataclasses import dataclass, replace

from services.answer_assembly.doubts import ECHO
from services.answer_assembly.passages.reranker import Reranker
from services.answer_assembly.spans.answers import FoundSpans
from services.answer_assembly.spans.candidates import Candidate, passage_features, scaled_cosine
from services.answer_assembly.spans.claim_check import CONTRADICTED
from services.answer_assembly.spans.question import SpanQuestion
from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.documents.headings import content_start
from shared.language.sentences import split_sentences
from shared.language.terms import stems
from shared.learning.linear import Logistic, softmax
from shared.learning.model_files import ModelFile
from shared.plans.kinds import plan_of
from shared.search.structure_features import structure_features

FILE_NAME = "passages.json"
# Features that come from the reader have names that begin with READ; likewise the reranker's.
READ = "read"
RERANKED = "reranked"
MAX_RERANKED = 3
MIN_RERANKED_CHANCE = 0.02
# Below this score the reranker finds nothing in a passage, and its differences are noise.
IRRELEVANT = -7.0
# The reranker does not save a best passage below the first confidence, nor overturn one above the
# second that has this lead. On 733 training questions, skipping it there changed one answer.
HOPELESS, LIKELY, CLEAR_LEAD = 0.2, 0.5, 0.2


class PassageConfidence(ModelFile):
    """A model for each amount of work: with the reranker, with the reader alone, with neither."""

    reranked: Logistic
    read: Logistic
    unread: Logistic
    no_answer_below: float = 0.0


@dataclass(frozen=True)
class ScoredPassage:
    """`focus` is the sentence that is likeliest to hold the answer.

    `trust` is the share of the confidence that is left by the doubts.
    """

    passage: Passage
    focus: Span
    features: dict[str, float]
    trust: float
    confidence: float


def score_passages(
    question: SpanQuestion, passages: list[Passage], spans: FoundSpans, model: PassageConfidence
) -> list[ScoredPassage]:
    """Best first. A passage that is only a heading is left out."""
    if not passages:
        return []
    form, by_passage = plan_of(question.analysis).form, spans.by_passage
    is_read = bool(by_passage) and question.request.mode != "phrases"
    best_margin = max((c.features["margin"] for c in by_passage.values()), default=0.0)
    best_cosine = max(map(scaled_cosine, passages))
    chances = softmax([passage.score for passage in passages]).tolist()
    is_refuted = bool(question.check.refutations(passages))
    scored = []
    for passage, chance in zip(passages, chances, strict=True):
        if not (sentences := _content_sentences(passage)):
            continue
        features = passage_features(question, passage, chance)
        # It would stand for how strictly each set of questions was labelled, and no more.
        del features["in_section"]
        features |= structure_features(passage, question.analysis, question.weights)
        features |= {f"wants_{form}": 1.0, "cosine_behind": best_cosine - features["cosine"]}
        trust, focus = question.doubts.of_passage(passage), max(sentences)[1]
        if passage.place in by_passage:
            span = by_passage[passage.place]
            features |= _reading_features(span, best_margin, form == "span")
            at = span.evidence.start - passage.start
            read = next((each for _, each in sentences if each[0] <= at < each[1]), focus)
            # The reader never learned yes-or-no questions, so it only breaks a tie there.
            rivals = (read, focus) if form == "sentence" else (read,)
            focus = max(
                rivals, key=lambda each: question.overlap(stems(passage.text[slice(*each)]))
            )
            # What would mislead as a span misleads as a passage too.
            if form == "span" and span.trust < ECHO and not question.check.bears_out(passage):
                trust *= span.trust
        if is_refuted or question.check.misleads(passage):
            trust = min(trust, CONTRADICTED)
        confidence = (model.read if is_read else model.unread).of(features) * trust
        scored.append(ScoredPassage(passage, focus, features, trust, round(confidence, 4)))
    return sorted(scored, key=lambda each: -each.confidence)


def is_a_close_call(scored: list[ScoredPassage]) -> bool:
    """Whether the reranker might change which passage is given, or whether any is."""
    best, second, *_ = *(each.confidence for each in scored), 0.0, 0.0
    return best >= HOPELESS and (best <= LIKELY or best - second <= CLEAR_LEAD)


def rerank(
    question: SpanQuestion, scored: list[ScoredPassage], reranker: Reranker, model: Logistic
) -> list[ScoredPassage]:
    """Scored again, with the reranker's opinion of those that retrieval liked most."""
    likeliest = sorted(scored, key=lambda each: -each.passage.score)[:MAX_RERANKED]
    opinions = {
        each.passage.place: max(
            reranker.score(question.wording_for(each.passage), each.passage), IRRELEVANT
        )
        for each in likeliest
        if each.features["retrieval_chance"] >= MIN_RERANKED_CHANCE
    }
    again = []
    for each in scored:
        features = each.features
        if (opinion := opinions.get(each.passage.place)) is not None:
            features = features | {
                RERANKED: 1.0,
                f"{RERANKED}_score": opinion / 8,
                f"{RERANKED}_behind": min(max(opinions.values()) - opinion, 8) / 4,
            }
        confidence = round(model.of(features) * each.trust, 4)
        again.append(replace(each, features=features, confidence=confidence))
    return sorted(again, key=lambda each: -each.confidence)


def _content_sentences(passage: Passage) -> list[tuple[float, Span]]:
    """Those in play that are not a heading or a term, with their chances."""
    start = content_start(passage)
    chances = passage.chances or [0.0] * len(passage.sentences)
    found = [pair for pair in zip(chances, passage.sentences, strict=True) if pair[1][0] >= start]
    rest = split_sentences(passage.text[start:])[:1] if not found else []
    return found + [(0.0, (start + first, start + last)) for first, last in rest]


def _reading_features(span: Candidate, best_margin: float, wants_span: bool) -> dict[str, float]:
    margin = span.features["margin"]
    return {
        READ: 1.0,
        f"{READ}_margin": margin,
        f"{READ}_margin_for_span": margin * wants_span,
        f"{READ}_margin_sign": span.features["margin_sign"],
        f"{READ}_behind": best_margin - margin,
        f"{READ}_sentence_overlap": span.features["sentence_overlap"],
    }

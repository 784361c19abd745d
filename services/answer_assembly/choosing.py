"""Choosing the form of an answer from the collection: a span, a list, a sentence or a passage."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice

from services.answer_assembly.passages.quotes import (
    as_list,
    as_people,
    better_opening,
    has_items,
    list_answer,
    listing_answer,
    own_paragraph,
    passage_answer,
    related_passage,
    row_answer,
    sentence_answer,
)
from services.answer_assembly.passages.reranker import Reranker
from services.answer_assembly.passages.scoring import (
    PassageConfidence,
    ScoredPassage,
    is_a_close_call,
    rerank,
    score_passages,
)
from services.answer_assembly.spans.answers import FoundSpans, find_answers, with_answer
from services.answer_assembly.spans.fillers import checked
from services.answer_assembly.spans.long_forms import long_form
from services.answer_assembly.spans.lookups import look_up
from services.answer_assembly.spans.methods import Method
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.windows import EFFORTS, PASSAGE_EFFORTS
from shared.contracts.excerpts import Listing, Passage
from shared.contracts.result import Answer, Related, Step
from shared.documents.headings import is_faq_entry
from shared.plans.kinds import plan_of

MAX_RELATED = 3
# A passage of a section is a good answer by itself, so a span must be surer to take its place.
SECTION_SPAN_FROM = 0.6
NO_SPANS = FoundSpans([], {})


@dataclass(frozen=True)
class Thresholds:
    """The least confidence for each form. `is_given` says that the asker set them."""

    span: float
    passage: float
    is_given: bool


@dataclass(frozen=True)
class Found:
    """`passages` are the collection's, best first, from which the related ones are taken."""

    answers: list[Answer]
    step: Step
    passages: list[ScoredPassage]
    is_a_definition: bool = False


@dataclass(frozen=True)
class Choices:
    """What the passages offer. They are read only when that is needed.

    `wants_a_guess` says that an unsure answer will be given too, so it is worth reading on for one.
    """

    question: SpanQuestion
    passages: list[Passage]
    method: Method
    passage_confidence: PassageConfidence
    reranker: Reranker
    wants_a_guess: bool = False

    @cached_property
    def spans(self) -> FoundSpans:
        request = self.question.request
        if self._seeks_a_span:
            effort = EFFORTS[request.mode]
            effort = replace(effort, characters=math.inf) if self.wants_a_guess else effort
            read = find_answers(self.question, self.passages, self.method, effort)
            return with_answer(checked(self.question, self.passages, read), self._looked_up)
        if request.is_hurried:
            return NO_SPANS
        return find_answers(
            self.question, self.passages, self.method, PASSAGE_EFFORTS[request.mode]
        )

    @cached_property
    def scored(self) -> list[ScoredPassage]:
        return score_passages(self.question, self.passages, self.spans, self.passage_confidence)

    @cached_property
    def reranked(self) -> list[ScoredPassage]:
        if not self._may_rerank:
            return self.scored
        return rerank(self.question, self.scored, self.reranker, self.passage_confidence.reranked)

    def ranked(self, least: Thresholds) -> list[ScoredPassage]:
        """The passages, best first. The reranker is spared where it would not change the answer."""
        spans, scored = self._spans(least), self.scored
        may_list = self._seeks_a_list and any(p.listing or has_items(p) for p in self.passages)
        is_settled = scored and self._prefers(spans, scored[0], least) and not may_list
        is_open = self.question.request.mode == "thorough" or is_a_close_call(scored)
        return self.reranked if is_open and not is_settled else scored

    def best(self, least: Thresholds, spans_only: bool = False) -> list[Answer]:
        """A sure span; failing that a passage; failing that a span that is less sure."""
        request = self.question.request
        allows, spans = request.forms.__contains__, self._spans(least)
        ranked = [] if spans_only else self.ranked(least)
        likely = [each for each in ranked if each.confidence >= least.passage]
        if likely and self._seeks_a_list:
            best = likely[0]
            has_series = self._prefers(spans, best, least) and spans[0].form == "list"
            if (listing := self._listing_at(best.passage)) and not has_series:
                return [listing_answer(listing, best.confidence)]
            if listed := list_answer(best.passage, best.focus, best.confidence):
                return [listed]
        if not (likely or least.is_given):
            # Where the passage itself is unlikely, the reader is too sure of a section's words.
            spans = [s for s in spans if s.confidence >= _section_bar(s)]
        if not (likely and allows("passage")) or self._prefers(spans, likely[0], least):
            return spans[: request.top_k]
        return [self._quote(likely[0])]

    @cached_property
    def unread(self) -> list[ScoredPassage]:
        """Scored without the reader, for when the answer has been found another way."""
        return score_passages(self.question, self.passages, NO_SPANS, self.passage_confidence)

    @cached_property
    def _looked_up(self) -> Answer | None:
        question, passages = self.question, self.passages
        return long_form(question, passages) or (
            None if self._seeks_a_list else look_up(question, passages)
        )

    @property
    def _seeks_a_span(self) -> bool:
        question = self.question
        return (
            plan_of(question.analysis).span_from is not None
            or "passage" not in question.request.forms
        )

    @property
    def _may_rerank(self) -> bool:
        return not (self.question.request.is_hurried or self.question.is_overdue)

    @property
    def _seeks_a_list(self) -> bool:
        forms = self.question.request.forms
        return "list" in forms and (self.question.analysis.wants_several or forms == ("list",))

    def _spans(self, least: Thresholds) -> list[Answer]:
        """Those that may be given, with a series as a list if it is of several things."""
        forms, analysis = self.question.request.forms, self.question.analysis
        spans = [span for span in self.spans.answers if span.confidence >= least.span]
        if "list" in forms and (analysis.wants_several or analysis.answer_type == "HUM:ind"):
            spans = list(map(as_list if analysis.wants_several else as_people, spans))
        return [span for span in spans if span.form in forms] if self._seeks_a_span else []

    def _quote(self, best: ScoredPassage) -> Answer:
        passage, focus, question = best.passage, best.focus, self.question
        if plan_of(question.analysis).form == "sentence":
            return sentence_answer(passage, focus, best.confidence)
        if row := row_answer(passage, focus, question, best.confidence):
            return row
        if plan_of(question.analysis).form == "span" and not passage.section:
            passage, focus = own_paragraph(passage, focus, question.weights)
        if self._may_rerank:
            judge = partial(self.reranker.score, question.wording_for(passage))
            focus = better_opening(passage, focus, judge)
        return passage_answer(passage, focus, best.confidence)

    def _listing_at(self, passage: Passage) -> Listing | None:
        """Its own, or that of another likely passage of its section."""
        home = passage.document_id, passage.section
        beside = (p for p in self.passages if p.section and (p.document_id, p.section) == home)
        return next((p.listing for p in (passage, *beside) if p.listing), None)

    def _prefers(self, spans: list[Answer], passage: ScoredPassage, least: Thresholds) -> bool:
        if not spans:
            return False
        cited = spans[0].evidence[0]
        # An FAQ's entry was written to be read whole.
        if (
            cited.section
            and cited.section == passage.passage.section
            and is_faq_entry(passage.passage)
        ):
            return False
        bar = plan_of(self.question.analysis).span_from or 0
        return least.is_given or spans[0].confidence >= max(bar, _section_bar(spans[0]))


def _section_bar(span: Answer) -> float:
    return SECTION_SPAN_FROM if span.evidence[0].section else 0.0


def related_passages(scored: list[ScoredPassage], answers: list[Answer]) -> list[Related]:
    """The best passages, but for one that is the answer."""
    quoted = {(a.evidence[0].document_id, a.evidence[0].start, a.evidence[0].end) for a in answers}
    related = (related_passage(each.passage, each.focus) for each in scored)
    fresh = (r for r in related if (r.document_id, r.start, r.end) not in quoted)
    return list(islice(fresh, MAX_RELATED))

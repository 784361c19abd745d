"""answer_assembly: answers in the form that the question's plan asks for, with their evidence."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from services.answer_assembly.definitions.answers import define, from_glossary
from services.answer_assembly.definitions.clause_scoring import SHIPPED, ClauseScorer
from services.answer_assembly.settings import AssemblySettings
from services.answer_assembly.spans.answers import find_answers
from services.answer_assembly.spans.methods import Method, load_methods
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.voting import vote
from shared.contracts.findings import Analysis, Cascade, Fallback, Sources, Weights
from shared.contracts.job import Envelope, Stage
from shared.contracts.request import Mode, Question
from shared.contracts.result import Answer
from shared.plans.kinds import Plan, plan_of
from shared.plans.signatures import as_stage

MAX_SUPPORTING = 6
# A shorter biography is a stub, and the web may have more.
MIN_BIOGRAPHY_CHARACTERS = 150


@dataclass(frozen=True)
class Assembled:
    """With no `answers`, the cascade goes on. The `sources` are used up either way."""

    answers: list[Answer]
    cascade: Cascade
    sources: Sources = Sources()


def load(settings: AssemblySettings) -> Stage:
    scorer = ClauseScorer.load(settings.definition_model or SHIPPED)
    return as_stage(
        partial(assemble, methods=load_methods(settings), scorer=scorer, settings=settings)
    )


def assemble(
    request: Question,
    analysis: Analysis,
    weights: Weights,
    sources: Sources,
    cascade: Cascade,
    envelope: Envelope,
    *,
    methods: dict[Mode, Method],
    scorer: ClauseScorer,
    settings: AssemblySettings,
) -> Assembled:
    plan, method = plan_of(analysis), methods[request.mode]
    question = SpanQuestion(request, analysis, weights.terms, envelope.deadline)
    step, room = cascade.step, settings.definition_characters
    match plan.form:
        case "span":
            answers = _spans(question, sources, cascade, method, settings.trust)
        case "definition":
            answers = define(analysis, sources, cascade, scorer, room)
            if not answers and sources.glossary:
                step, answers = "glossary", from_glossary(sources.glossary, room)
            elif not answers and not cascade.is_on_the_web:
                # With no defining sentence, "What is X?" may still have a short answer in the text.
                answers = _spans(question, sources, cascade, method, settings.trust)
    fitted = method.confidence.no_answer_below
    threshold = next(
        t for t in (request.min_confidence, settings.min_confidence, fitted) if t is not None
    )
    answers = [answer for answer in answers if answer.confidence >= threshold]
    if cascade.is_on_the_web:
        return Assembled(answers if _beats(plan, answers, cascade.fallback) else [], cascade)
    if answers and (not cascade.remaining or _is_settled(plan, answers, sources, fitted)):
        return Assembled(answers, cascade.but(step=step))
    kept = MAX_SUPPORTING if cascade.remaining else 0
    support = Sources(passages=sources.passages[:kept], clauses=sources.clauses[:kept])
    return Assembled(
        [], cascade.but(fallback=Fallback(step=step, answers=answers, sources=support))
    )


def _spans(
    question: SpanQuestion,
    sources: Sources,
    cascade: Cascade,
    method: Method,
    trust: Mapping[str, float],
) -> list[Answer]:
    if cascade.is_on_the_web:
        answers = vote(question, sources.passages, cascade.fallback.sources.passages, method, trust)
    else:
        answers = find_answers(question, sources.passages, method)
    return answers[: question.request.top_k]


def _is_settled(plan: Plan, answers: list[Answer], sources: Sources, threshold: float) -> bool:
    """Whether the collection's answer is good enough for the web to be left alone."""
    if plan.is_about_a_person:
        return sum(len(clause.text) for clause in sources.clauses) >= MIN_BIOGRAPHY_CHARACTERS
    return answers[0].confidence >= threshold


def _beats(plan: Plan, answers: list[Answer], local: Fallback) -> bool:
    """Whether the web's answers are better. Only the confidences of spans are fitted."""
    if plan.form == "span" and answers and local.answers:
        return answers[0].confidence > local.answers[0].confidence
    return True

"""answer_assembly: answers in the form that the question's plan asks for, with their evidence."""

from dataclasses import dataclass
from functools import partial

from services.answer_assembly.choosing import Choices, Found, Thresholds, related_passages
from services.answer_assembly.definitions.clause_scoring import DefinitionModel
from services.answer_assembly.definitions.finding import find_definition
from services.answer_assembly.passages import scoring
from services.answer_assembly.passages.reranker import Reranker
from services.answer_assembly.passages.scoring import PassageConfidence
from services.answer_assembly.settings import AssemblySettings
from services.answer_assembly.spans import reader
from services.answer_assembly.spans.methods import Method, load_methods
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.spans.voting import vote
from shared.contracts.findings import Analysis, Cascade, Fallback, Sources, Weights
from shared.contracts.job import Envelope, Stage
from shared.contracts.request import Mode, Question
from shared.contracts.result import Answer, Related
from shared.language.terms import words
from shared.learning.model_files import own_or_shipped
from shared.plans.kinds import CONCEPT, FACT, ORGANIZATION, Plan, plan_of
from shared.plans.signatures import as_stage

MAX_SUPPORTING = 6
SURE_PASSAGE = 0.7
# A shorter biography is a stub, and the web may have more.
MIN_BIOGRAPHY_CHARACTERS = 150

_PERSONAL = frozenset({"he", "she", "his", "her", "born"})


@dataclass(frozen=True)
class Assembled:
    """With no `answers`, the cascade goes on. The `sources` are used up either way.

    `analysis` comes back with another plan, if X in "What is X?" turns out to be a fact, or in
    "Who is X?" no person.
    """

    answers: list[Answer]
    related: list[Related]
    cascade: Cascade
    analysis: Analysis
    sources: Sources = Sources()


@dataclass(frozen=True)
class Models:
    methods: dict[Mode, Method]
    passages: PassageConfidence
    reranker: Reranker
    definitions: DefinitionModel


def load(settings: AssemblySettings) -> Stage:
    return as_stage(partial(assemble, models=load_models(settings), settings=settings))


def load_models(settings: AssemblySettings) -> Models:
    return Models(
        load_methods(settings),
        PassageConfidence.load(own_or_shipped(scoring.FILE_NAME, settings.reader, reader.SHIPPED)),
        Reranker(),
        DefinitionModel.load(settings.definition_model),
    )


def assemble(
    request: Question,
    analysis: Analysis,
    weights: Weights,
    sources: Sources,
    cascade: Cascade,
    related: list[Related],
    envelope: Envelope,
    *,
    models: Models,
    settings: AssemblySettings,
) -> Assembled:
    plan, method = plan_of(analysis), models.methods[request.mode]
    question = SpanQuestion(request, analysis, weights, envelope.deadline)
    least = default_thresholds(request.collection, request.mode, models, settings)
    if request.min_confidence is not None:
        least = Thresholds(request.min_confidence, request.min_confidence, True)
    guesses = least.is_given and least.span < method.confidence.no_answer_below
    choices = Choices(question, sources.passages, method, models.passages, models.reranker, guesses)
    found = find_answer(choices, sources, cascade, least, models, settings)
    answers = found.answers
    if cascade.is_on_the_web:
        better = answers if _beats(plan, answers, cascade.fallback) else []
        return Assembled(better, related, cascade, analysis)
    related = related_passages(found.passages, answers)
    if answers and (not cascade.remaining or _is_settled(plan, answers, sources, method)):
        if plan.form == "definition" and not found.is_a_definition:
            analysis = analysis.but(plan=FACT.name, kind=FACT.kind)
        elif plan.is_about_a_person and _is_a_thing(sources):
            thing = ORGANIZATION if plan.needs_the_name else CONCEPT
            analysis = analysis.but(plan=thing.name, kind=thing.kind)
        return Assembled(answers, related, cascade.but(step=found.step), analysis)
    kept = MAX_SUPPORTING if cascade.remaining else 0
    support = Sources(
        passages=sources.passages[:kept],
        clauses=sources.clauses[:kept],
        statements=sources.statements[:kept],
    )
    # A definition's answers are read as one text, which alternatives are not.
    answers = answers[:1] if plan.form == "definition" and not found.is_a_definition else answers
    fallback = Fallback(step=found.step, answers=answers, sources=support)
    return Assembled([], related, cascade.but(fallback=fallback), analysis)


def default_thresholds(
    collection: str, mode: Mode, models: Models, settings: AssemblySettings
) -> Thresholds:
    """For a question that gives none: the collection's, else the operator's, else the models'."""
    if own := settings.thresholds_for(collection, mode):
        return Thresholds(*own, False)
    if settings.min_confidence is not None:
        return Thresholds(settings.min_confidence, settings.min_confidence, True)
    spans = models.methods[mode].confidence
    return Thresholds(spans.no_answer_below, models.passages.no_answer_below, False)


def find_answer(
    choices: Choices,
    sources: Sources,
    cascade: Cascade,
    least: Thresholds,
    models: Models,
    settings: AssemblySettings,
) -> Found:
    question, request = choices.question, choices.question.request
    match plan_of(question.analysis).form:
        case "definition":
            room = settings.definition_characters
            return find_definition(choices, sources, cascade, models.definitions, least, room)
        case "span" | "passage" | "sentence" if cascade.is_on_the_web:
            local = cascade.fallback.sources.passages
            voted = vote(question, sources.passages, local, choices.method, settings.trust)
            sure = [a for a in voted if a.confidence >= least.span and a.form in request.forms]
            return Found(sure[: request.top_k], cascade.step, [])
        case "span" | "passage" | "sentence":
            return Found(choices.best(least), cascade.step, choices.ranked(least))


def _is_a_thing(sources: Sources) -> bool:
    """ "Who is Tarn Mills?" finds an article, and one that never says "he" or "she"."""
    said = (word for clause in sources.clauses for word in words(clause.text))
    return "is_titled" in sources.page_features and _PERSONAL.isdisjoint(said)


def _is_settled(plan: Plan, answers: list[Answer], sources: Sources, method: Method) -> bool:
    """Whether the collection's answer is good enough for the web to be left alone."""
    if plan.is_about_a_person:
        return sum(len(clause.text) for clause in sources.clauses) >= MIN_BIOGRAPHY_CHARACTERS
    # The web is tried for a fact of which the collection has only a passage to offer.
    is_a_stand_in = plan.form == "span" and answers[0].form == "passage"
    least = SURE_PASSAGE if is_a_stand_in else method.confidence.no_answer_below
    return answers[0].confidence >= least


def _beats(plan: Plan, answers: list[Answer], local: Fallback) -> bool:
    """Whether the web's answers are better. A definition's confidences do not compare."""
    if plan.form != "definition" and answers and local.answers:
        return answers[0].confidence > local.answers[0].confidence
    return True

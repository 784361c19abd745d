"""question_analysis: kind, target, query terms, expected answer type and triples."""

from collections.abc import Callable
from functools import partial

from services.question_analysis.answer_types.classifiers import SHIPPED, AnswerTypeModels
from services.question_analysis.definition_targets import definition_target, in_usual_order
from services.question_analysis.fact_targets import factoid_target
from services.question_analysis.lexicon import Lexicon
from services.question_analysis.query import query_terms
from services.question_analysis.topic import with_topic
from services.question_analysis.triples import with_triples
from shared.contracts.job import Analysis, Job, Stage
from shared.contracts.result import Explanation
from shared.language.qplm.annotator import Annotator
from shared.language.questions import canonical_question
from shared.plans.routing import WEB_STEPS
from shared.settings import Settings


def load(settings: Settings) -> Stage:
    models = AnswerTypeModels.load(settings.answer_type_model or SHIPPED)
    classifier = models.trie if settings.classifier == "trie" else models.linear
    annotator = Annotator(settings.rules, entities=False)
    lexicon = models.linear.lexicon
    return partial(
        analyze,
        classify=classifier.classify,
        lexicon=lexicon,
        annotator=annotator,
        has_web=settings.has_web,
    )


def analyze(
    job: Job, classify: Callable[[str], str], lexicon: Lexicon, annotator: Annotator, has_web: bool
) -> Job:
    topic = canonical_question(job.request.topic or "")
    text = with_topic(canonical_question(job.request.question), topic)
    asked = text.removeprefix(f"regarding {topic} ")
    answer_type = classify(asked)
    definition = definition_target(asked, answer_type, lexicon)
    kind, target = definition or ("factoid", topic or factoid_target(asked, lexicon))
    if kind == "person":
        target = in_usual_order(target, job.request.question)
    terms = query_terms(f"{topic} {target if definition else asked}")
    analysis = Analysis(
        text=text,
        kind=kind,
        target=target,
        terms=terms,
        answer_type=answer_type,
    )
    request = job.request
    if request.uses_relations or request.mode == "fast" or request.explain:
        analysis = with_triples(analysis, len(text) - len(asked), annotator, lexicon)
    if request.explain:
        job = job.but(explanation=Explanation(question=text, question_triples=analysis.triples))
    if request.web and not has_web:
        job = job.warn("The web was not searched: no web provider is configured.")
    may_search = has_web and request.web is not False and terms
    return job.but(analysis=analysis, steps=WEB_STEPS[kind] if may_search else [])

"""question_analysis: kind, target, query terms, expected answer type and triples."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from services.question_analysis.answer_types.classifiers import SHIPPED, AnswerTypeModels
from services.question_analysis.definition_targets import (
    definition_target,
    in_usual_order,
    possible_title,
)
from services.question_analysis.fact_targets import factoid_target
from services.question_analysis.forms import has_roles_to_check, plan_by_form, wants_several
from services.question_analysis.framing import direct_question, without_frames
from services.question_analysis.lexicon import Lexicon
from services.question_analysis.query import query_terms
from services.question_analysis.settings import AnalysisSettings
from services.question_analysis.topic import with_topic
from services.question_analysis.triples import with_triples
from shared.contracts.findings import Analysis, Cascade
from shared.contracts.job import Stage
from shared.contracts.request import Handling, Question
from shared.contracts.result import Explanation
from shared.language.qplm.annotator import Annotator
from shared.language.questions import canonical_question
from shared.language.terms import STOP_WORDS, words
from shared.plans.kinds import FACT, KEYWORDS
from shared.plans.signatures import as_stage

NO_WEB = "The web was not searched: no web provider is configured."


@dataclass(frozen=True)
class Analysed:
    analysis: Analysis
    cascade: Cascade
    explanation: Explanation | None
    warnings: list[str]


def load(settings: AnalysisSettings) -> Stage:
    models = AnswerTypeModels.load(settings.answer_type_model or SHIPPED)
    classifier = models.trie if settings.classifier == "trie" else models.linear
    return as_stage(
        partial(
            analyze,
            classify=classifier.classify,
            lexicon=models.linear.lexicon,
            annotator=Annotator(settings.rules, entities=False),
            has_web=settings.has_web,
        )
    )


def analyze(
    request: Question,
    handling: Handling,
    *,
    classify: Callable[[str], str],
    lexicon: Lexicon,
    annotator: Annotator,
    has_web: bool,
) -> Analysed:
    topic = canonical_question(request.topic or "")
    text = with_topic(direct_question(canonical_question(request.question)), topic)
    asked = text.removeprefix(f"regarding {topic} ")
    answer_type = classify(asked)
    by_form = plan_by_form(asked)
    definition = by_form in (FACT, KEYWORDS) and definition_target(asked, answer_type, lexicon)
    plan, target = definition or (by_form, topic or factoid_target(asked, lexicon))
    if plan.is_about_a_person:
        target = in_usual_order(target, request.question)
    subject = target if definition else without_frames(asked)
    terms = query_terms(f"{topic} {subject}", request.question)
    if not (terms or definition):
        terms = query_terms(asked, request.question)
    analysis = Analysis(
        text=text,
        plan=plan.name,
        kind=plan.kind,
        target=target,
        terms=terms,
        answer_type=answer_type,
        possible_title=possible_title(asked) if plan is FACT else "",
        wants_several=wants_several(asked, lexicon),
        unknown_words=[w for w in words(text) if w not in STOP_WORDS and not lexicon.tags(w)],
    )
    if request.needs_parses and (has_roles_to_check(plan, asked) or not request.allows_shortcuts):
        analysis = with_triples(analysis, len(text) - len(asked), annotator, lexicon)
    if handling.is_search:
        # Whatever the kind of question, what is wanted is a ranking of passages.
        analysis = analysis.but(plan=FACT.name, kind=FACT.kind)
    may_search = has_web and request.web is not False and terms
    return Analysed(
        analysis,
        Cascade(remaining=list(plan.web_steps) if may_search else []),
        Explanation(question=text, question_triples=analysis.triples) if request.explain else None,
        [NO_WEB] if request.web and not has_web else [],
    )

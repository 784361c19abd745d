"""question_analysis: kind, target, query terms and expected answer type."""

from collections.abc import Callable
from functools import partial

from services.question_analysis.lexicon import Lexicon
from services.question_analysis.models import SHIPPED, AnswerTypeModels
from services.question_analysis.query import query_terms
from services.question_analysis.targets import definition_target, factoid_target
from services.question_analysis.topic import with_topic
from shared.job import Analysis, Job, Stage
from shared.settings import Settings
from shared.text.questions import canonical_question


def load(settings: Settings) -> Stage:
    models = AnswerTypeModels.load(settings.answer_type_model or SHIPPED)
    classifier = models.trie if settings.classifier == "trie" else models.linear
    return partial(analyze, classify=classifier.classify, lexicon=models.linear.lexicon)


def analyze(job: Job, classify: Callable[[str], str], lexicon: Lexicon) -> Job:
    topic = canonical_question(job.request.topic or "")
    text = with_topic(canonical_question(job.request.question), topic)
    asked = text.removeprefix(f"regarding {topic} ")
    answer_type = classify(asked)
    definition = definition_target(asked, answer_type, lexicon)
    kind, target = definition or ("factoid", topic or factoid_target(asked, lexicon))
    terms = query_terms(f"{topic} {target if definition else asked}")
    analysis = Analysis(
        text=text,
        kind=kind,
        target=target,
        terms=terms,
        answer_type=answer_type,
    )
    if job.request.web:
        job = job.warn("The web was not searched: no web provider is configured.")
    return job.but(analysis=analysis)

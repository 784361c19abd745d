"""qplm_annotation: triples for the candidates that have none yet, and ranking by relations."""

import time
from functools import cache, partial
from pathlib import Path

from services.qplm_annotation.explanation import explain_passage
from services.qplm_annotation.features import relation_features
from services.qplm_annotation.on_demand import OnDemand
from services.qplm_annotation.ranker import FILE_NAME, SHIPPED, RelationRanker
from shared.contracts.job import Job, Snippet, Stage
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.annotator import Annotator
from shared.language.qplm.layers import relations
from shared.language.qplm.vectors import dimensions, query_dimensions, similarity_parts
from shared.language.terms import stems
from shared.learning.linear import softmax
from shared.settings import Settings

# Below this chance by its words, a passage is not worth parsing while a question waits.
CONTENDER_CHANCE = 0.03

# A passage with its features, and the parts of its score.
Scored = tuple[Snippet, dict[str, float]]


@cache
def passage_annotator(rules: Path | None) -> Annotator:
    """Loaded when first needed: questions on an annotated collection never need it."""
    return Annotator(rules)


def load(settings: Settings) -> Stage:
    on_demand = OnDemand(partial(passage_annotator, settings.rules))
    ranker = RelationRanker.load((settings.ranker or SHIPPED) / FILE_NAME)
    return partial(rank, on_demand=on_demand, ranker=ranker, settings=settings)


def rank(job: Job, on_demand: OnDemand, ranker: RelationRanker, settings: Settings) -> Job:
    request, passages = job.request, job.passages
    needed = _contenders(job, passages)
    seconds = min(settings.annotation_budget_ms / 1000, (job.deadline - time.time()) / 2)
    passages = on_demand.fill(passages, needed, seconds)
    missing = sum(passage.annotation is None for passage in passages[:needed])
    if missing:
        job = job.warn(f"There was no time to annotate {missing} of the passages found.")

    scored: list[Scored]
    if request.ranking == "triple-vector":
        scored = [(passage, _vector_parts(job, passage)) for passage in passages]
    elif request.ranking == "blend" and request.uses_relations and not missing:
        blend = ranker.blend(request.layers)
        featured = [_with_features(job, passage) for passage in passages]
        scored = [(passage, blend.parts(passage.features)) for passage in featured]
    else:
        name = "bm25" if request.ranking == "bm25" else "words_score"
        scored = [(passage, {name: passage.score}) for passage in passages]
    scored = [(passage.but(score=sum(parts.values())), parts) for passage, parts in scored]
    best = sorted(scored, key=lambda pair: -pair[0].score)[: settings.passages]
    if job.explanation:
        explained = [explain_passage(job.analysed, passage, parts) for passage, parts in best]
        job = job.but(explanation=job.explanation.model_copy(update={"passages": explained}))
    return job.but(snippets=[passage for passage, _ in best] + job.glossary, idf={})


def _contenders(job: Job, passages: list[Snippet]) -> int:
    """How many of the first passages need their annotation."""
    request = job.request
    if not passages or not (request.uses_relations or request.mode == "fast" or request.explain):
        return 0
    if request.ranking == "triple-vector" or request.explain:
        return len(passages)
    return max(1, int((softmax([p.score for p in passages]) >= CONTENDER_CHANCE).sum()))


def _annotation(passage: Snippet) -> Annotation:
    if passage.annotation is None:
        return Annotation(passage.text)
    return Annotation.unpack(passage.text, passage.annotation)


def _with_features(job: Job, passage: Snippet) -> Snippet:
    features = relation_features(job, passage, _annotation(passage))
    return passage.but(features=passage.features | features)


def _vector_parts(job: Job, passage: Snippet) -> dict[str, float]:
    layers = job.request.layers
    held = dimensions(
        stems(f"{passage.title} {passage.text}"), relations(_annotation(passage)), layers
    )
    return similarity_parts(query_dimensions(job.analysed, layers), held, job.idf)

"""qplm_annotation: triples for the candidates that have none yet, and ranking by relations."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from services.qplm_annotation.explanation import explain_passage
from services.qplm_annotation.features import relation_features
from services.qplm_annotation.on_demand import OnDemand
from services.qplm_annotation.pronouns import with_references
from services.qplm_annotation.ranker import FILE_NAME, SHIPPED, RelationRanker
from services.qplm_annotation.settings import AnnotationSettings
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Sources, Weights
from shared.contracts.job import Envelope, Stage
from shared.contracts.relations import Layer
from shared.contracts.request import Handling, Question
from shared.contracts.result import Explanation
from shared.documents.references import with_named_terms
from shared.documents.stemming import path_stems, text_stems
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.annotator import Annotator
from shared.language.qplm.layers import relations
from shared.language.qplm.vectors import dimensions, query_dimensions, similarity_parts
from shared.plans.relation_work import RelationWork
from shared.plans.signatures import as_stage

MIN_WHOLE_SHARE = 0.3

# A passage with its features, and the parts of its score.
Scored = tuple[Passage, dict[str, float]]


@dataclass(frozen=True)
class Ranked:
    sources: Sources
    explanation: Explanation | None
    warnings: list[str]


@cache
def passage_annotator(rules: Path | None) -> Annotator:
    """Loaded when first needed: questions on an annotated collection never need it."""
    return Annotator(rules)


def load(settings: AnnotationSettings) -> Stage:
    on_demand = OnDemand(partial(passage_annotator, settings.rules))
    ranker = RelationRanker.load((settings.ranker or SHIPPED) / FILE_NAME)
    return as_stage(partial(rank, on_demand=on_demand, ranker=ranker, settings=settings))


def rank(
    request: Question,
    analysis: Analysis,
    weights: Weights,
    sources: Sources,
    explanation: Explanation | None,
    envelope: Envelope,
    handling: Handling,
    *,
    on_demand: OnDemand,
    ranker: RelationRanker,
    settings: AnnotationSettings,
) -> Ranked:
    work = RelationWork(request, analysis, weights, sources.passages)
    seconds = min(settings.annotation_budget_ms / 1000, (envelope.deadline - time.time()) / 2)
    passages = on_demand.fill(sources.passages, work.to_parse, seconds)
    missing = sum(passage.annotation is None for passage in passages[: work.to_parse])
    if work.resolves_pronouns:
        close = work.contenders
        passages[:close] = [with_references(p, analysis, weights) for p in passages[:close]]

    scored: list[Scored]
    if request.ranking == "triple-vector" and request.term_layers:
        scored = [(p, _vector_parts(analysis, request.term_layers, weights, p)) for p in passages]
    elif request.ranking == "blend" and work.ranks and not missing:
        blend = ranker.blend(request.term_layers)
        featured = [_with_features(analysis, weights, p, request.term_layers) for p in passages]
        best_meaning = max(map(_meaning_part, featured), key=_total, default={})
        # A vector cannot tell who did what to whom, so it never counts against a passage that can.
        scored = [
            (p, blend.parts(p.features) | (best_meaning if _fills_slot(p) else _meaning_part(p)))
            for p in featured
        ]
    else:
        name = "bm25" if request.ranking == "bm25" else "words_score"
        scored = [(passage, _own_parts(name, passage)) for passage in passages]
    scored = [(passage.but(score=_total(parts)), parts) for passage, parts in scored]
    keep = request.top_k if handling.is_search else settings.passages
    best = sorted(scored, key=lambda pair: -pair[0].score)[:keep]
    return Ranked(
        # The features are a quarter of the message, and only training, which searches, reads them.
        sources.but(passages=[p if handling.is_search else p.but(features={}) for p, _ in best]),
        explanation and explanation.but(passages=[explain_passage(analysis, *p) for p in best]),
        [f"There was no time to annotate {missing} of the passages found."] if missing else [],
    )


def _meaning_part(passage: Passage) -> dict[str, float]:
    """What the ranking by meaning added to the score by words."""
    if passage.cosine is None:
        return {}
    return {"meaning": passage.score - passage.features.get("words_score", 0.0)}


def _total(parts: dict[str, float]) -> float:
    return sum(parts.values())


def _fills_slot(passage: Passage) -> bool:
    """Whether it has much of the question's relations, and a word in the place asked about."""
    held = passage.features.get
    return held("qplm_slot_filled", 0) > 0 and held("qplm_whole", 0) >= MIN_WHOLE_SHARE


def _own_parts(name: str, passage: Passage) -> dict[str, float]:
    meaning = _meaning_part(passage)
    return {name: passage.score - _total(meaning)} | meaning


def _annotation(passage: Passage) -> Annotation:
    if passage.annotation is None:
        return Annotation(passage.text)
    return with_named_terms(Annotation.unpack(passage.text, passage.annotation), passage.references)


def _with_features(
    analysis: Analysis, weights: Weights, passage: Passage, layers: Sequence[Layer]
) -> Passage:
    features = relation_features(analysis, weights, passage, _annotation(passage), layers)
    return passage.but(features=passage.features | features)


def _vector_parts(
    analysis: Analysis, layers: Sequence[Layer], weights: Weights, passage: Passage
) -> dict[str, float]:
    terms = path_stems(passage) + text_stems(passage)
    held = dimensions(terms, relations(_annotation(passage)), layers)
    return similarity_parts(query_dimensions(analysis, layers), held, weights.idf)

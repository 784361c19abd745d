"""Fitting the ranking by meaning and words, over several collections."""

import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import fmean

from askline.local.pipeline import Pipeline
from askline.output.progress import with_progress
from askline.settings import Settings
from askline.training.question_sets import QuestionSet, make_collections
from services.collection_retrieval import ranker as by_words
from services.collection_retrieval.meaning import (
    BM25_SHARE,
    COSINE_SCALE,
    FILE_NAME,
    MAX_RANKED,
    MeaningRanker,
)
from shared.contracts.request import Question, SearchLayer
from shared.learning.linear import Blend, Judged
from shared.learning.model_files import own_or_shipped
from shared.plans.stages import CLASSIFIER

PENALTY = 1.0
LAYERS: tuple[SearchLayer, ...] = ("words", "meaning")

# A question's candidates, and how much the question counts.
WeightedList = tuple[Judged, float]


def train_meaning(settings: Settings, sets: Sequence[QuestionSet], out: Path) -> dict[str, str]:
    """Write the model. Gives, for each set, how often a right passage comes first."""
    make_collections(settings, sets)
    with tempfile.TemporaryDirectory(prefix="askline-") as scratch:
        lists = candidate_lists(settings, sets, Path(scratch))
    fitted = _fit(lists)
    MeaningRanker(blend=fitted).save(out / FILE_NAME)
    mix = Blend(weights={"bm25_relative": BM25_SHARE, "cosine": 1 / COSINE_SCALE})
    figures = {}
    for name, own in lists.items():
        unseen = _fit({other: each for other, each in lists.items() if other != name})
        tried = {"fixed mix": mix, "fitted without it": unseen, "fitted": fitted}
        figures[name] = ", ".join(f"{how} {first_right(n, own):.1%}" for how, n in tried.items())
    return figures


def candidate_lists(
    settings: Settings, sets: Sequence[QuestionSet], scratch: Path
) -> dict[str, list[WeightedList]]:
    """All that the ranking would choose among, with the features that it would see."""
    # A ranking that gives every passage the same score drops none.
    MeaningRanker(blend=Blend(weights={})).save(scratch / FILE_NAME)
    shutil.copy(own_or_shipped(by_words.FILE_NAME, settings.ranker, by_words.SHIPPED), scratch)
    pipeline = Pipeline(settings.but(passages=2 * MAX_RANKED, ranker=scratch))
    lists: dict[str, list[WeightedList]] = {}
    for each in sets:
        for case in with_progress(
            each.for_ranking, f"Retrieving in {each.name}", len(each.for_ranking)
        ):
            asked = Question(question=case.question, collection=each.name, layers=LAYERS)
            # Unless a question is to be explained, retrieval may drop its passages' features.
            found = pipeline.run(
                asked.but(explain=True), until=CLASSIFIER
            ).findings.sources.passages
            items = [(passage.features, case.holds_answer(passage)) for passage in found]
            lists.setdefault(each.name, []).append((items, each.weight))
    return lists


def first_right(blend: Blend, lists: Sequence[WeightedList]) -> float:
    return fmean(
        bool(items) and max(items, key=lambda item: blend.score(item[0]))[1] for items, _ in lists
    )


def _fit(lists: dict[str, list[WeightedList]]) -> Blend:
    judged, counts = zip(*(each for own in lists.values() for each in own), strict=True)
    return Blend.fit(judged, PENALTY, counts)

"""Fitting the ranking by meaning and the confidences, on two small invented collections."""

import pytest

from askline.settings import Settings
from askline.training.forms import DECLINED_SHARE, train_forms
from askline.training.meaning import train_meaning
from askline.training.question_sets import Case, QuestionSet
from services.answer_assembly.passages.scoring import PassageConfidence
from services.answer_assembly.spans.confidence import Confidence
from services.collection_retrieval.meaning import MeaningRanker
from shared.contracts.collections import Document

PLACES = "Eskby Orwen Tilby Marlow Selwick Ardmore Holt Brayle".split()
UNCOVERED = ["who painted the chapel", "how do i bake bread", "when did the pier burn", "tram fare"]


def question_set(thing):
    def case(place, year):
        return Case(
            f"When was the {thing} at {place} built?",
            covered=True,
            holds_answer=lambda passage: passage.document_id == place,
            is_right=lambda answer: str(year) in answer.text,
        )

    years = dict(zip(PLACES, range(1850, 1930, 10), strict=True))
    documents = [
        Document(id=place, text=f"The {thing} at {place} was built in {year}. It shut in 1999.")
        for place, year in years.items()
    ]
    covered = [case(*each) for each in years.items()]
    uncovered = [Case(q, False, lambda _: False, lambda _: False) for q in UNCOVERED]
    return QuestionSet(thing, documents, covered, covered + uncovered)


@pytest.fixture(scope="module")
def fitting(tmp_path_factory):
    sets = [question_set("mill"), question_set("bridge")]
    return Settings(home=tmp_path_factory.mktemp("home")), sets


def test_the_ranking_is_scored_on_each_collection_that_it_was_not_fitted_to(fitting, tmp_path):
    figures = train_meaning(*fitting, tmp_path)
    assert figures.keys() == {"mill", "bridge"}
    assert all("fitted without it 100.0%" in line for line in figures.values())
    assert MeaningRanker.load(tmp_path / "meaning.json").blend.weights["cosine"] > 0


def test_spans_and_passages_share_a_threshold_that_declines_the_uncovered(fitting, tmp_path):
    figures = train_forms(*fitting, tmp_path)
    spans = Confidence.load(tmp_path / "confidence.json")
    passages = PassageConfidence.load(tmp_path / "passages.json")
    assert spans.no_answer_below == passages.no_answer_below > 0
    assert passages.reranked.weights["reranked_score"] > 0
    assert not any(name.startswith(("reranked", "read")) for name in passages.unread.weights)
    assert all(line.startswith("right 100.0% of 8") for line in figures.values())
    declined = [float(line.split("declined ")[1].split("%")[0]) for line in figures.values()]
    assert sum(declined) / 200 >= DECLINED_SHARE

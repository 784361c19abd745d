"""The reranker, and the part of a long passage that is quoted."""

import pytest

from services.answer_assembly.passages.quotes import LEAD_CHARACTERS, better_opening, passage_answer
from services.answer_assembly.passages.reranker import Reranker
from services.answer_assembly.passages.scoring import ScoredPassage, is_a_close_call
from shared.contracts.errors import UnavailableError
from shared.contracts.excerpts import Passage
from shared.language.sentences import split_sentences

FILLER = " ".join(f"Shelf {n} is made of oak, and is waxed every spring." for n in range(16))


def passage(text, title=""):
    return Passage(document_id="", title=title, start=0, text=text, sentences=split_sentences(text))


@pytest.fixture(scope="module")
def reranker():
    return Reranker()


def test_a_passage_that_answers_scores_above_one_that_only_shares_words(reranker):
    asked = "how do i drain the boiler"
    answers = passage("To drain the boiler, fit a hose to the red tap and open it.")
    shares_words = passage("The boiler stands beside the drain in the cellar of the old house.")
    unrelated = passage("Bees live in hives.")
    scores = [reranker.score(asked, each) for each in (answers, shares_words, unrelated)]
    assert scores[0] > max(scores[1], 0) and scores[2] < min(scores[1], 0)


def test_the_heading_counts(reranker):
    asked, text = "how do i drain the boiler", "Fit a hose to the red tap and open it."
    assert reranker.score(asked, passage(text, "Draining the boiler")) > reranker.score(
        asked, passage(text, "Watering the lawn")
    )


def test_a_passage_longer_than_the_model_is_scored_by_its_start(reranker):
    assert reranker.score("oak", passage(FILLER * 2)) == reranker.score("oak", passage(FILLER * 20))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(UnavailableError, match=r"model\.onnx is missing"):
        Reranker(tmp_path)


def test_a_quote_starts_as_early_as_keeps_its_focus_within_reach():
    long = passage(f"{FILLER} The key hangs by the door.")
    quote = passage_answer(long, long.sentences[-1], 1).text
    assert quote.startswith("Shelf") and quote.endswith("door.")
    assert LEAD_CHARACTERS - 60 < len(quote) <= LEAD_CHARACTERS


@pytest.mark.parametrize(
    ("asked", "kept"), [("where is the key", "door"), ("when does the shop open", "nine")]
)
def test_the_start_of_a_long_passage_is_kept_if_it_is_the_better_answer(reranker, asked, kept):
    long = passage(f"The shop opens at nine. {FILLER} The key hangs by the door.")
    focus = better_opening(long, long.sentences[-1], lambda part: reranker.score(asked, part))
    assert kept in passage_answer(long, focus, 1).text[:LEAD_CHARACTERS]


@pytest.mark.parametrize(
    ("confidences", "is_close"),
    [([], False), ([0.1, 0.1], False), ([0.3], True), ([0.7, 0.6], True), ([0.7, 0.2], False)],
)
def test_a_call_is_close_near_the_threshold_or_beside_a_rival(confidences, is_close):
    scored = [ScoredPassage(passage("Oak."), (0, 4), {}, 1, each) for each in confidences]
    assert is_a_close_call(scored) == is_close


@pytest.mark.parametrize(
    ("question", "mode", "is_asked"),
    [
        ("How do I drain the boiler?", "accurate", False),
        ("How do I drain the boiler?", "thorough", True),
        ("How do I drain the heater?", "accurate", True),
    ],
)
def test_only_close_calls_go_to_the_reranker(library, monkeypatch, question, mode, is_asked):
    asked = []
    monkeypatch.setattr(Reranker, "score", lambda *given: asked.append(given) or 5.0)
    ask = library(
        "To drain the boiler, fit a hose to the red tap.", "Bees get water from the pond."
    )
    assert "drain the boiler" in ask(question, mode=mode, min_confidence=0).answers[0].text
    assert bool(asked) == is_asked

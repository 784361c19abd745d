import pytest

from services.answer_assembly.spans.windows import EFFORTS, windows
from shared.contracts.excerpts import Passage


def order(share):
    sentences = [(0, 2), (3, 5), (6, 8)]
    passages = [
        Passage(
            document_id=name,
            title="",
            start=0,
            text=text,
            sentences=sentences,
            chances=chances,
            score=score,
        )
        for name, text, chances, score in (
            ("a", "A. B. C.", [0.04, 0.96, 0.0], 1),
            ("b", "D. E. F.", [0.45, 0.01, 0.54], 0),
        )
    ]
    assert sum(window.chance for window in windows(passages, share)) == pytest.approx(1)
    return ["".join(window.passage.sentence_texts()) for window in windows(passages, share)]


def test_each_sentence_is_read_once_and_the_likeliest_first_across_passages():
    assert order(0.6) == ["B.", "D.F.", "A.", "E.", "C."]
    assert order(1) == ["A.B.C.", "D.E.F."]


def test_reading_goes_on_while_the_next_window_could_well_do_better():
    assert EFFORTS["accurate"].is_sure(best=0.7, next_chance=0.2)
    assert not EFFORTS["accurate"].is_sure(best=0.3, next_chance=0.2)
    assert not EFFORTS["thorough"].is_sure(best=0.7, next_chance=0.2)
    assert not EFFORTS["accurate"].is_sure(best=0, next_chance=0)

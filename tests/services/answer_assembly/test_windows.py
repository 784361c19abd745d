import pytest

from services.answer_assembly.windows import is_sure, windows
from shared.answers import Question
from shared.job import Job, Snippet


def order(mode):
    sentences = [(0, 2), (3, 5), (6, 8)]
    snippets = [
        Snippet(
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
    job = Job.accept(Question(question="Why?", mode=mode), 1000).but(snippets=snippets)
    assert sum(window.chance for window in windows(job)) == pytest.approx(1)
    return ["".join(window.snippet.sentence_texts()) for window in windows(job)]


def test_each_sentence_is_read_once_and_the_likeliest_first_across_passages():
    assert order("accurate") == ["B.", "D.F.", "A.", "E.", "C."]
    assert order("thorough") == ["A.B.C.", "D.E.F."]


def test_reading_goes_on_while_the_next_window_could_well_do_better():
    assert is_sure("accurate", best=0.9, next_chance=0.2)
    assert not is_sure("accurate", best=0.3, next_chance=0.2)
    assert not is_sure("thorough", best=0.9, next_chance=0.2)
    assert not is_sure("accurate", best=0, next_chance=0)

import json

import pytest

from askline.evaluation.answers import Judged, summarize
from askline.questions import QuestionRow
from shared.contracts.result import Answer, Result


def judged(given, **labels):
    answers = [Answer(text=text, confidence=1, evidence=[]) for text in given]
    result = Result(
        id="", question="?", status="answered" if given else "no_answer", answers=answers
    )
    return Judged(QuestionRow(question="?", **labels), result)


def test_figures_match_those_worked_by_hand():
    figures = summarize(
        [
            judged(["The Mill."], answers=["barn", "mill"]),
            judged(["old mill", "mill"], answers=["mill"]),
            judged([], answers=["mill"]),
            judged(["in May 1974"], answer_patterns=[r"may\s+1974"]),
            judged([], answers=[]),
            judged(["guess"], answers=[]),
        ]
    )
    assert figures == {
        "questions": 6,
        "exact_match": 33.33,
        "f1": 55.56,
        "pattern_accuracy": 100,
        "answered": 75,
        "declined_unanswerable": 50,
        "mrr": 0.625,
        "failed": 0,
        "median_ms": 0,
    }


def test_eval_scores_a_file_and_lists_its_misses(askline, write, tmp_path):
    askline("ingest", write("mill.txt", "The mill closed in 1974. Edith Callow built the mill."))
    labels = write(
        "q.csv", "question,answer\nWhen did the mill close?,1974\nWho built the mill?,Bo"
    )
    figures = json.loads(askline("eval", labels, "--json", "--misses", tmp_path / "m").stdout)
    assert (figures["exact_match"], figures["f1"], figures["mrr"]) == (50, 50, 0.5)
    (miss,) = map(json.loads, (tmp_path / "m").read_text().splitlines())
    assert (miss["expected"], miss["answers"][0]["text"]) == (["Bo"], "Edith Callow")
    assert "would overwrite" in askline("eval", labels, "--misses", labels, status=2).stderr


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ('{"question": "Why?"}', "line 1: the row has no answers"),
        ('{"question": "Why?", "answer_patterns": ["("]}', "not a regular expression"),
    ],
)
def test_unusable_labels_are_named(askline, write, row, cause):
    assert cause in askline("eval", write("q.jsonl", row), status=2).stderr

import json

import pytest

from askline.evaluation.nuggets import score_nuggets
from askline.questions import Nugget
from tests.pages import SURVEYOR


def test_the_thesis_example_scores_0_757():
    vital = [
        Nugget(text=text) for text in ("born 1923", "died 1999", "historian", "gallery chairman")
    ]
    score = score_nuggets(["A historian, born in 1923.", "He died in 1999."], vital)
    assert (score.recall, score.precision) == (0.75, 1)
    assert score.f == pytest.approx(0.757, abs=0.0005)
    assert (score.fo(0.2, gamma=0), score.fo(0.2, gamma=1)) == (score.f, 0.2)


def test_a_nugget_must_be_in_one_snippet_and_length_costs_precision():
    nuggets = [Nugget(text="Irish surveying"), Nugget(text="absent", vital=False)]
    score = score_nuggets(["Irish", "surveyor " + "x" * 387], nuggets)
    assert (score.recall, score.precision) == (0.5, 0.25)
    assert score_nuggets([], nuggets).f == 0


def test_eval_scores_definitions_and_their_organisation(askline, write):
    askline("ingest", write("d.jsonl", SURVEYOR.model_dump_json()))
    nuggets = [{"text": "Irish surveyor", "vital": True}, {"text": "Nobel laureate", "vital": True}]
    row = {"question": "Who was Ada Byrne?", "nuggets": nuggets, "organization": 1}
    figures = json.loads(askline("eval", write("q.jsonl", json.dumps(row)), "--json").stdout)
    assert figures["nugget_recall"] == 0.5
    assert figures["fo"] == pytest.approx((figures["nugget_f"] + 1) / 2, abs=1e-4)

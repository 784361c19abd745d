import json
from itertools import product

import pytest

from askline.evaluation.retrieval import means, measure, permutation_test
from askline.questions import QuestionRow
from shared.contracts.excerpts import Passage


def passage(document_id, text):
    return Passage(document_id=document_id, title="", start=0, text=text, sentences=[])


def test_figures_match_those_worked_by_hand():
    rows = [QuestionRow(question="?", answers=["the mill"], document_ids="own")] * 2
    found = [passage("a", "The miller."), passage("b", "By The Mill."), passage("own", "the mill")]
    assert means(measure(rows, [found, []], [4])) == {
        "lenient_precision@4": 0.3333,
        "lenient_coverage@4": 0.5,
        "lenient_redundancy@4": 1,
        "lenient_mrr": 0.25,
        "strict_precision@4": 0.1667,
        "strict_coverage@4": 0.5,
        "strict_redundancy@4": 0.5,
        "strict_mrr": 0.1667,
    }


def test_the_permutation_test_agrees_with_full_enumeration():
    a, b = [1, 1, 0.5, 1, 0, 1, 0.25, 1], [0, 1, 0, 0.5, 1, 0, 0, 0.2]
    differences = [x - y for x, y in zip(a, b, strict=True)]
    sums = [
        sum(map(lambda s, d: s * d, signs, differences)) for signs in product((1, -1), repeat=8)
    ]
    exact = sum(abs(total) >= sum(differences) - 1e-9 for total in sums) / len(sums)
    assert permutation_test(a, b) == pytest.approx(exact, abs=0.005)
    assert permutation_test(a, a) == 1


def test_eval_compares_layers_and_writes_a_trec_run(askline, write, tmp_path):
    documents = '{"id": "a", "text": "Bo defeated Cy."}\n{"id": "z 1", "text": "Ana defeated Bo."}'
    assert (
        "2 passages annotated"
        in askline("ingest", write("d.jsonl", documents), "--annotate", "now").stdout
    )
    labels = write("q.jsonl", '{"id": "q1", "question": "Who defeated Bo?", "passage_id": "z 1"}')
    options = ["--retrieval", "--at", "1,2", "--against", "bm25", "--run-file", tmp_path / "run"]
    figures = json.loads(askline("eval", labels, "--json", *options).stdout)
    assert [figures[f"strict_mrr{part}"] for part in ("", "_against", "_p")] == [1, 0.5, 1]
    lines = [line.split()[:4] for line in (tmp_path / "run").read_text().splitlines()]
    assert lines == [["q1", "Q0", "z%201", "1"], ["q1", "Q0", "a", "2"]]
    assert "layers" in askline("eval", labels, "--retrieval", "--layers", "verbs", status=2).stderr

"""Files of questions in, and files of answers out."""

import csv
import io
import json

import pytest

from askline.output.results_file import OLD_HEADINGS, ResultsFile, csv_line, csv_row
from askline.question_files import read_questions
from benchmarks.saved import workbook
from services.indexer.formats.files import ReadOptions
from shared.contracts.request import Question
from tests.shown_results import STEPS, passage, result

ASKED = [("Who built the café?", ["Zoë"]), ("Why, though?", [])]
SQUAD = [{"question": q, "answers": [{"text": text} for text in texts]} for q, texts in ASKED]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (
            "q.CSV",
            "Quiz 3;\r\n;\r\nQUESTION;Answer\r\nWho built the café?;Zoë\r\nWhy, though?;".encode(
                "cp1252"
            ),
        ),
        (
            "q.tsv",
            "question\tanswer\nWho built the cafe\u0301?\tZoe\u0308\nWhy, though?".encode("utf-16"),
        ),
        (
            "q.xlsx",
            workbook(A=[["Quiz"], ["Asked", "Answer"], [ASKED[0][0], "Zoë"], [ASKED[1][0]]]),
        ),
        ("q.json", json.dumps([{"Question": q, "Answers": a} for q, a in ASKED])),
        ("q.json", json.dumps({"data": [{"paragraphs": [{"context": "", "qas": SQUAD}]}]})),
    ],
    ids=lambda value: value if len(value) < 9 else "",
)
def test_labelled_questions_read_the_same_however_they_were_saved(write, name, content):
    rows = read_questions(write(name, content), ("answers",), ReadOptions())
    assert [(row.question, row.answers) for row in rows] == ASKED


def test_flags_settle_which_columns_are_the_questions_and_the_answers(askline, write):
    askline("ingest", write("mill.txt", "The mill closed in 1974."))
    quiz = write("q.csv", "then,now,gold\nWhy?,When did the mill close?,1974")
    assert "--question-column" in askline("eval", quiz, status=2).stderr
    chosen = ("eval", quiz, "--question-column", "now")
    assert "--answer-column" in askline(*chosen, status=2).stderr
    assert json.loads(askline(*chosen, "--answer-column", "gold", "--json").stdout)["f1"] == 100


def test_no_cell_of_the_csv_can_be_a_formula(askline, write):
    row = {"id": "@id", "title": " =1+1", "text": "-The mill closed in 1974."}
    askline("ingest", write("a.jsonl", json.dumps(row)))
    questions = write("q.txt", '=When did the mill close?\n+Zzz;"=x"?')
    first, second = csv.DictReader(io.StringIO(askline("ask", "--file", questions, "--csv").stdout))
    assert first | {
        "question": "'=When did the mill close?",
        "answer": "1974",
        "document_id": "'@id",
        "title": "' =1+1",
        "sentence": "'-The mill closed in 1974.",
    } == first  # fmt: skip
    assert (second["question"], second["status"]) == ('\'+Zzz;"=x"?', "no_answer")


@pytest.mark.parametrize("name", ["out.csv", "out.jsonl"])
def test_a_run_that_was_cut_short_goes_on_without_asking_again(askline, write, tmp_path, name):
    mill = write("mill.txt", "The mill closed\nin 1974.")
    askline("ingest", mill)
    out, questions = tmp_path / name, write("q.txt", "=When did the mill close?\n" * 3)
    run = ("ask", "--file", questions, "--output", out)
    askline(*run)
    assert "--resume" in askline(*run, status=2).stderr
    out.write_bytes(out.read_bytes()[:-40])
    askline("ingest", write("mill.txt", "The mill closed in 1975."))
    assert "3 results" in askline(*run, "--resume").stdout
    with out.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file) if name == "out.csv" else map(json.loads, file))
    assert [r.get("answer") or r["answers"][0]["text"] for r in rows] == ["1974", "1974", "1975"]

    whole = out.read_bytes()
    write("q.txt", "Something else?")
    assert "does not hold the answers" in askline(*run, "--resume", status=2).stderr
    assert out.read_bytes() == whole


def test_a_csv_row_ends_with_the_form_and_the_section():
    (row,) = csv.reader(io.StringIO(csv_row(result(passage(*STEPS)))))
    assert (row[2], *row[-2:]) == (STEPS[0], "passage", "psql > Meta-Commands > \\q")


def test_a_csv_with_the_old_headings_goes_on_with_them(tmp_path):
    answered, out = result(passage(*STEPS)), tmp_path / "out.csv"
    row = csv_row(answered, OLD_HEADINGS)
    out.write_bytes(f"\ufeff{csv_line(OLD_HEADINGS)}{row}{row[:30]}".encode())
    saved = ResultsFile(out, as_csv=True)
    assert saved.start([Question(question=answered.question)] * 2, resume=True) == 1
    saved.add(answered)
    with out.open(encoding="utf-8-sig", newline="") as file:
        assert [len(cells) for cells in csv.reader(file)] == [14, 14, 14]

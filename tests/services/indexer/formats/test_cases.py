"""The small cases that are about reading a file, from the file to the answer."""

import pytest

from benchmarks.real.cases import CASES, CaseQuestion, judge_case
from services.indexer.formats.documents import read_documents

NAMES = """checkbox email faq-rows label-value-pdf merged-cells pdf-form pdf-table record-rows
sheet-formats slides struck-text superscript two-columns word-numbering""".split()


@pytest.mark.parametrize("name", NAMES)
def test_every_question_is_answered_right(library, name):
    ask = library(*read_documents(*sorted((CASES / name / "docs").iterdir())))
    lines = (CASES / name / "questions.jsonl").read_bytes().splitlines()
    rows = [CaseQuestion.model_validate_json(line) for line in lines]
    verdicts = {row.question: judge_case(row, ask(row.question)).verdict for row in rows}
    assert set(verdicts.values()) == {"right"}, verdicts

import json

import pytest
from pydantic import ValidationError

from askline.settings import Settings
from shared.contracts.excerpts import Clause, GlossaryEntry, Page, Passage, Standing
from shared.contracts.findings import Findings, Sources
from shared.contracts.job import Envelope, Job
from shared.contracts.request import Question
from shared.documents.stemming import stemmed

JOB = Job.accept(Question(question="Why?"), 1000)


@pytest.mark.parametrize(
    "copy",
    [
        JOB.but,
        JOB.with_findings,
        JOB.with_envelope,
        JOB.request.but,
        JOB.result().but,
        Settings().but,
    ],
)
def test_copying_with_a_misspelt_field_is_an_error(copy):
    with pytest.raises(TypeError, match="has no field 'snipets'"):
        copy(snipets=[])


def test_making_findings_with_a_misspelt_field_is_an_error():
    with pytest.raises(ValidationError, match="pasages"):
        Sources(pasages=[])


def test_each_type_of_excerpt_crosses_a_queue_as_itself():
    origin = {"document_id": "d", "title": "Mills", "start": 3, "text": "It closed."}
    prose = origin | {"sentences": [(0, 10)]}
    sources = Sources(
        passages=[stemmed(Passage(**prose))],
        pages=[Page(**prose)],
        clauses=[Clause(**origin, span=(3, 9), standing=Standing(0, 0, True, False))],
        glossary=[GlossaryEntry(**prose)],
    )
    job = JOB.with_findings(sources=sources)
    assert Job.from_json(job.to_json()) == job
    assert sources.passages[0].stems == ("mill", {0: "it close"})


def test_a_job_of_version_1_keeps_its_question_and_loses_its_findings():
    old = {"version": 1, "id": "j", "deadline": 5, "request": {"question": "Why?", "top_k": 2}}
    job = Job.from_json(json.dumps(old | {"snippets": [{"page": True}], "warnings": ["Busy."]}))
    assert (job.envelope, job.request.top_k) == (Envelope(id="j", deadline=5), 2)
    assert job.findings == Findings(warnings=["Busy."])
    with pytest.raises(ValidationError):
        Job.from_json(json.dumps(old | {"version": 3}))

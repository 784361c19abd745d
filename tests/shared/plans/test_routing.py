import pytest

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Cascade, Fallback, Sources
from shared.contracts.job import Job
from shared.contracts.request import Question
from shared.contracts.result import Answer, Failure
from shared.plans.kinds import FACT, PERSON
from shared.plans.routing import route
from shared.plans.running import run_stage

LOCAL = [Answer(text="local", confidence=0.1, evidence=[])]
SOURCES = Sources(
    passages=[Passage(document_id="d", title="", start=0, text="x", sentences=[(0, 1)])]
)


def accepted(plan=FACT, **findings):
    analysis = Analysis(
        text="why", plan=plan.name, kind=plan.kind, target="", terms=[], answer_type="DESC:reason"
    )
    return Job.accept(Question(question="Why?"), 1000).with_findings(analysis=analysis, **findings)


def test_an_expired_job_costs_no_work():
    calls = []
    job, _ = run_stage("question_analysis", calls.append, accepted().with_envelope(deadline=0))
    assert (calls, job.error.status, job.result().status) == ([], 504, "failed")


def test_a_stage_that_raises_fails_the_job_without_quoting_the_error():
    def broken(job):
        raise KeyError("private text")

    job, _ = run_stage("question_analysis", broken, accepted())
    assert job.error.detail == "question_analysis failed with KeyError. See its log."
    assert route(job, "question_analysis")[1] is None


def test_a_stages_passes_add_up_in_the_job():
    job, _ = run_stage("web_retrieval", lambda job: job, accepted(), waited_ms=3)
    job, timing = run_stage("web_retrieval", lambda job: job, job, waited_ms=4)
    assert (timing.wait, job.envelope.timings_ms["web_retrieval"].wait) == (4, 7)


@pytest.mark.parametrize(
    ("job", "finished", "following"),
    [
        (accepted(), "question_analysis", "collection_retrieval"),
        (accepted(), "collection_retrieval", None),
        (accepted(sources=SOURCES), "collection_retrieval", "qplm_annotation"),
        (
            accepted(PERSON, sources=SOURCES),
            "collection_retrieval",
            "biography_classification",
        ),
        (accepted(cascade=Cascade(remaining=["web_pages"])), "answer_assembly", "web_retrieval"),
        (
            accepted(cascade=Cascade(remaining=["web_pages"]), answers=LOCAL),
            "answer_assembly",
            None,
        ),
    ],
)
def test_the_next_stage(job, finished, following):
    assert route(job, finished)[1] == following


def test_the_cascade_takes_each_step_once_and_ends_on_the_local_answer():
    job = accepted(
        PERSON,
        cascade=Cascade(
            remaining=PERSON.web_steps, fallback=Fallback(step="glossary", answers=LOCAL)
        ),
    )
    taken = []
    job, stage = route(job, "answer_assembly")
    while stage:
        taken.append(job.findings.cascade.step)
        job, stage = route(job, stage)
    assert taken == ["web_biography", "web_cue_words", "web_is_a"]
    assert (job.result().answers, job.result().step) == (LOCAL, "glossary")


def test_a_failure_on_the_web_is_a_warning_and_the_local_answer():
    failure = Failure(status=504, detail="Too slow.")
    job = accepted(
        cascade=Cascade(step="web_pages", remaining=["web_is_a"], fallback=Fallback(answers=LOCAL))
    ).but(error=failure)
    job, stage = route(job, "web_retrieval")
    assert (stage, job.result().status, job.findings.answers) == (None, "answered", LOCAL)
    assert "Too slow." in job.findings.warnings[0]

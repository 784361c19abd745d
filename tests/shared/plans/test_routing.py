import pytest

from shared.contracts.job import Analysis, Fallback, Job, Snippet
from shared.contracts.result import Answer, Failure, Question
from shared.plans.routing import WEB_STEPS, route
from shared.plans.running import run_step

LOCAL = [Answer(text="local", confidence=0.1, evidence=[])]
SNIPPET = Snippet(document_id="d", title="", start=0, text="x", sentences=[(0, 1)])


def accepted(kind="factoid", **fields):
    analysis = Analysis(text="why", kind=kind, target="", terms=[], answer_type="DESC:reason")
    return Job.accept(Question(question="Why?"), 1000).but(analysis=analysis, **fields)


def test_an_expired_job_costs_no_work():
    calls = []
    job, _ = run_step("question_analysis", calls.append, accepted(deadline=0))
    assert (calls, job.error.status, job.result().status) == ([], 504, "failed")


def test_a_stage_that_raises_fails_the_job_without_quoting_the_error():
    def broken(job):
        raise KeyError("private text")

    job, _ = run_step("question_analysis", broken, accepted())
    assert job.error.detail == "question_analysis failed with KeyError. See its log."
    assert route(job, "question_analysis")[1] is None


def test_a_stages_passes_add_up_in_the_job():
    job, _ = run_step("web_retrieval", lambda job: job, accepted(), waited_ms=3)
    job, timing = run_step("web_retrieval", lambda job: job, job, waited_ms=4)
    assert (timing.wait, job.timings_ms["web_retrieval"].wait) == (4, 7)


@pytest.mark.parametrize(
    ("job", "finished", "following"),
    [
        (accepted(), "question_analysis", "collection_retrieval"),
        (accepted(), "collection_retrieval", None),
        (accepted(snippets=[SNIPPET]), "collection_retrieval", "qplm_annotation"),
        (
            accepted("person", snippets=[SNIPPET]),
            "collection_retrieval",
            "biography_classification",
        ),
        (accepted(steps=["web_pages"]), "answer_assembly", "web_retrieval"),
        (accepted(steps=["web_pages"], answers=LOCAL), "answer_assembly", None),
    ],
)
def test_the_next_stage(job, finished, following):
    assert route(job, finished)[1] == following


def test_the_cascade_takes_each_step_once_and_ends_on_the_local_answer():
    job = accepted(
        "person", steps=WEB_STEPS["person"], fallback=Fallback(step="glossary", answers=LOCAL)
    )
    taken = []
    job, stage = route(job, "answer_assembly")
    while stage:
        taken.append(job.step)
        job, stage = route(job, stage)
    assert taken == ["web_biography", "web_cue_words", "web_is_a"]
    assert (job.result().answers, job.result().step) == (LOCAL, "glossary")


def test_a_failure_on_the_web_is_a_warning_and_the_local_answer():
    failure = Failure(status=504, detail="Too slow.")
    job = accepted(
        step="web_pages", steps=["web_is_a"], error=failure, fallback=Fallback(answers=LOCAL)
    )
    job, stage = route(job, "web_retrieval")
    assert (stage, job.result().status, job.answers) == (None, "answered", LOCAL)
    assert "Too slow." in job.warnings[0]

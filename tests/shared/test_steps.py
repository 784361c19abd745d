from shared.answers import Question
from shared.job import Job
from shared.routing import next_stage
from shared.steps import run_step


def accepted():
    return Job.accept(Question(question="Why?"), 1000)


def test_an_expired_job_costs_no_work():
    calls = []
    job = run_step("question_analysis", calls.append, accepted().but(deadline=0))
    assert (calls, job.error.status, job.result().status) == ([], 504, "failed")


def test_a_stage_that_raises_fails_the_job_without_quoting_the_error():
    def broken(job):
        raise KeyError("private text")

    job = run_step("question_analysis", broken, accepted(), waited_ms=3)
    assert job.error.detail == "question_analysis failed with KeyError. See its log."
    assert job.timings_ms["question_analysis"].wait == 3
    assert next_stage(job, "question_analysis") is None


def test_a_job_with_no_passages_ends_after_retrieval():
    assert next_stage(accepted(), None) == "question_analysis"
    assert next_stage(accepted(), "question_analysis") == "collection_retrieval"
    assert next_stage(accepted(), "collection_retrieval") is None

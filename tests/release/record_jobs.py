"""Brings a release's stack to a halt with work at every stage, and notes what is owed.

Workers are paused from the last stage to the first, so that each keeps the jobs that reach it.
This reads the fields of a job's record, so a new format of records may need changes here.
"""

import time
from itertools import cycle, islice

from tests.release import samples
from tests.release.program import wait_for

FACTS = list(samples.FACTS["default"])
BATCH = {"questions": list(islice(cycle([*FACTS[:2], samples.PERSON, *FACTS[2:4]]), 24))}
IDEMPOTENCY_KEY = "nightly-batch"
HOUR_MS = 3_600_000
MAX_TRIES = 3


def leave_unfinished(stack, client):
    """Gives what the askers have seen so far. The workers are left paused, to be killed."""
    driver = _Driver(stack, client)
    wait_for(driver.is_annotated, "annotation")
    failed = driver.fail_two_jobs()
    batch = driver.start_batch()
    jobs = driver.start_jobs()
    return {
        "batch": stack.get(f"/v1/batches/{batch}"),
        "batch_request": {"json": BATCH, "headers": {"Idempotency-Key": IDEMPOTENCY_KEY}},
        "jobs": [stack.get(f"/v1/jobs/{job}") for job in jobs],
        "failed": [stack.get(f"/v1/jobs/{job}") for job in failed],
    }


class _Driver:
    def __init__(self, stack, client):
        self.stack, self.client = stack, client
        (metrics,) = client.keys("askline:*:metrics")
        self.prefix = metrics.removesuffix("metrics")

    def fail_two_jobs(self):
        """One to stay on the list, and one to retry. Their workers seem to have died too often."""
        self.pause("answer_assembly")
        jobs = [self.submit(question, until="answer_assembly") for question in FACTS[:2]]
        for job in jobs:
            self.client.hset(f"{self.prefix}job:{job}", "tries", MAX_TRIES)
        self.stack.resume("answer_assembly")
        wait_for(lambda: all(self.field(job, "final") for job in jobs), "the failures")
        return jobs

    def start_batch(self):
        """Its first questions finish, the next stop at the last two stages, and the rest wait."""
        # A batch gets only one place for a while after a single question.
        wait_for(lambda: not self.client.exists(f"{self.prefix}asked"), "a quiet stack")
        self.pause("answer_assembly")
        headers = {"Idempotency-Key": IDEMPOTENCY_KEY}
        batch = self.stack.post("/v1/batches", BATCH, headers=headers)["id"]
        self.wait_for_batch_at("answer_assembly")
        self.pause("question_analysis")
        self.stack.resume("answer_assembly")
        self.wait_for_batch_at("question_analysis")
        self.pause("answer_assembly", "biography_classification")
        self.stack.resume("question_analysis")
        self.wait_for_batch_at("answer_assembly", "biography_classification")
        self.pause("snippet_filtering")
        self.stack.resume("biography_classification")
        self.wait_for_batch_at("answer_assembly", "snippet_filtering")
        return batch

    def start_jobs(self):
        """Single jobs at the earlier stages, and passages that wait to be annotated."""
        self.pause("biography_classification", "qplm_annotation")
        self.stack.post("/v1/collections/notes/documents", samples.NOTES)
        wait_for(lambda: self.client.llen(f"{self.prefix}queue:annotation_backlog"), "a backlog")
        jobs = [
            self.submit(samples.PERSON, until="biography_classification"),
            self.submit(FACTS[4], until="qplm_annotation"),
        ]
        for _ in range(20):
            self.pause("collection_retrieval")
            jobs.append(self.submit(FACTS[5], until="collection_retrieval"))
            if self.catch_running(jobs[-1], "collection_retrieval"):
                self.pause("question_analysis")
                return [*jobs, self.submit(FACTS[0], until="question_analysis")]
        raise AssertionError("No worker was caught in the middle of a job. Record again.")

    def catch_running(self, job, stage):
        """Pause the worker while it holds the job's lease, unless it is too quick."""
        self.stack.resume(stage)
        while self.field(job, "stage") == stage and not self.field(job, "running"):
            pass
        self.stack.pause(stage)
        time.sleep(0.1)
        return self.field(job, "stage") == stage

    def pause(self, *stages):
        for stage in stages:
            self.stack.pause(stage)
        # A paused worker's last request for a message is still open, and must time out.
        time.sleep(1.5)

    def submit(self, question, until):
        body = {"question": question, "cache": False, "timeout_ms": HOUR_MS}
        job = self.stack.post("/v1/jobs", body)["id"]
        wait_for(lambda: self.field(job, "stage") == until, f"a job to reach {until}")
        return job

    def wait_for_batch_at(self, *stages):
        def places():
            open_jobs = self.client.zrange(f"{self.prefix}open:batch", 0, -1)
            return {self.field(job, "stage") for job in open_jobs}

        wait_for(lambda: places() == set(stages), f"the batch to reach {stages}")

    def field(self, job, name):
        return self.client.hget(f"{self.prefix}job:{job}", name)

    def is_annotated(self):
        return not any(c["unannotated"] for c in self.stack.get("/v1/collections")["collections"])

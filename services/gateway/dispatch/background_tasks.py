"""What a gateway does each second: re-drive stalled jobs, end overdue ones, measure the load."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import redis

from shared.contracts.errors import TimedOutError
from shared.contracts.job import Job
from shared.observability.activity import Survey
from shared.observability.repeats import log_for_lasting_trouble
from shared.plans.stages import STAGES
from shared.queues.queue_stats import survey
from shared.queues.scripts import Scripts
from shared.queues.stage_history import record_history
from shared.queues.tickets import issue

log, lasting = logging.getLogger(__name__), log_for_lasting_trouble(__name__)

ROUND_SECONDS = 1
LOAD_SECONDS = 10


def timed_out(job: Job) -> str:
    error = TimedOutError("The question timed out. Raise timeout_ms, or check /readyz.")
    return job.fail(error).result().model_dump_json()


@contextmanager
def background_tasks(client: redis.Redis, learn: Callable[[Survey], None]) -> Iterator[None]:
    """Any number of gateways may do this at once."""
    stopped, scripts = threading.Event(), Scripts(client)

    def rounds() -> None:
        while not stopped.is_set():
            try:
                _round(client, scripts, learn)
            except redis.RedisError as error:
                lasting.warning("no background tasks until the broker is back: %s", error)
            except Exception:
                lasting.exception("a background task failed")
            stopped.wait(ROUND_SECONDS)

    threading.Thread(target=rounds, name="background tasks", daemon=True).start()
    try:
        yield
    finally:
        stopped.set()


def _round(client: redis.Redis, scripts: Scripts, learn: Callable[[Survey], None]) -> None:
    recent = survey(client, LOAD_SECONDS)
    learn(recent)
    replicas = [recent.stages[stage].replicas for stage in STAGES]
    # Batches may use every process, or half of the largest stage while single questions arrive.
    window = {"wide": sum(replicas) + 2, "narrow": max(1, max(replicas) // 2)}
    redriven, overdue, owed = scripts("sweep", **window)
    if owed:
        issue(scripts, owed)
    for job_id in redriven:
        log.warning("re-driving a job that stopped moving", extra={"facts": {"job": job_id}})
    for job in map(Job.from_json, overdue):
        scripts("finish", timed_out(job), id=job.id, code=TimedOutError.status)
    record_history(scripts, recent)

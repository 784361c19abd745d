"""One step of a job, the same with and without queues."""

import logging
import time

from shared.answers import Timing
from shared.errors import AsklineError, TimedOutError
from shared.job import Job, Stage

log = logging.getLogger(__name__)


def run_step(name: str, stage: Stage, job: Job, waited_ms: float = 0.0) -> Job:
    """Run a stage unless the deadline has passed, and record its time or its failure."""
    began = time.perf_counter()
    try:
        if time.time() > job.deadline:
            raise TimedOutError(f"The question timed out before {name}. Raise timeout_ms.")
        job = stage(job)
    except AsklineError as error:
        job = job.fail(error)
    except Exception as error:
        log.exception("%s failed", name)
        job = job.fail(AsklineError(f"{name} failed with {type(error).__name__}. See its log."))
    timing = Timing(wait=round(waited_ms, 2), run=round((time.perf_counter() - began) * 1000, 2))
    return job.but(timings_ms={**job.timings_ms, name: timing})

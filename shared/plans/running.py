"""Running one stage on a job, the same with and without queues."""

import logging
import time

from shared.contracts.errors import AsklineError, TimedOutError
from shared.contracts.job import Job, Stage
from shared.contracts.result import Timing

log = logging.getLogger(__name__)


def run_stage(name: str, stage: Stage, job: Job, waited_ms: float = 0.0) -> tuple[Job, Timing]:
    """Run a stage unless the deadline has passed. The job sums its times over all its passes."""
    began = time.perf_counter()
    try:
        if time.time() > job.envelope.deadline:
            raise TimedOutError(f"The question timed out before {name}. Raise timeout_ms.")
        job = stage(job)
    except AsklineError as error:
        job = job.fail(error)
    except Exception as error:
        log.exception("%s failed", name)
        job = job.fail(AsklineError(f"{name} failed with {type(error).__name__}. See its log."))
    timing = Timing(wait=waited_ms, run=(time.perf_counter() - began) * 1000)
    timings = job.envelope.timings_ms
    before = timings.get(name, Timing(wait=0, run=0))
    total = Timing(wait=round(before.wait + timing.wait, 2), run=round(before.run + timing.run, 2))
    return job.with_envelope(timings_ms={**timings, name: total}), timing

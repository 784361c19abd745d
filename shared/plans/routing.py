"""Which stage comes next."""

from shared.contracts.findings import Sources
from shared.contracts.job import Job
from shared.contracts.result import Timing
from shared.plans.stages import STAGES, TABLE, WEB

NO_TIME = Timing(wait=0, run=0)


def route(job: Job, finished: str) -> tuple[Job, str | None]:
    """The job as it leaves the stage `finished`, and the next stage; None when it is over."""
    if job.error and job.findings.cascade.is_on_the_web:
        job = job.warn(f"The web search was cut short: {job.error.detail}").but(error=None)
        job = job.with_findings(sources=Sources(), cascade=job.findings.cascade.but(remaining=[]))
    if job.error or job.findings.answers:
        return job, None
    for stage in TABLE[STAGES.index(finished) + 1 :]:
        if (stage.serves_searches or not job.handling.is_search) and stage.has_work(job.findings):
            if not stage.is_spared(job.findings):
                return job, stage.name
            # Programs written for version 0.1 look the stage up in a result's timings.
            job = job.with_envelope(timings_ms=job.envelope.timings_ms | {stage.name: NO_TIME})
    cascade = job.findings.cascade
    if cascade.remaining:
        onward = cascade.but(step=cascade.remaining[0], remaining=cascade.remaining[1:])
        return job.with_findings(cascade=onward, namesakes=[]), WEB
    local = cascade.fallback
    return job.with_findings(answers=local.answers, cascade=cascade.but(step=local.step)), None

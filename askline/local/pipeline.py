"""The stages in one process, with no broker."""

import time

from askline.local.loading import load_stage
from askline.settings import Settings
from shared.contracts.errors import error_for
from shared.contracts.excerpts import Passage
from shared.contracts.job import Job, Stage
from shared.contracts.request import Handling, Question, for_searching
from shared.contracts.result import Result
from shared.plans.routing import route
from shared.plans.running import run_stage
from shared.plans.stages import FILTERING, STAGES


class Pipeline:
    """Loads each stage when a job first reaches it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.stages: dict[str, Stage] = {}

    def ask(self, question: Question) -> Result:
        return self._run(Job.accept(question, self.settings.timeout_ms), STAGES[0], None).result()

    def search(self, question: Question) -> Job:
        """As for a fact question, whatever the kind: the result is always a ranking of passages."""
        handling = Handling(is_search=True)
        job = Job.accept(for_searching(question), self.settings.timeout_ms, handling)
        return self.resume(job, STAGES[0], until=FILTERING)

    def run(self, question: Question, until: str) -> Job:
        """The job as it would reach the stage `until`, without the web."""
        local = question.but(web=False)
        return self.resume(Job.accept(local, self.settings.timeout_ms), STAGES[0], until)

    def resume(self, job: Job, first: str, until: str) -> Job:
        """Raises the error of a stage that fails."""
        job = self._run(job, first, until)
        if job.error:
            raise error_for(job.error.status, job.error.detail)
        return job

    def _run(self, job: Job, name: str | None, until: str | None) -> Job:
        while name and (until is None or STAGES.index(name) < STAGES.index(until)):
            if name not in self.stages:
                began = time.time()
                self.stages[name] = load_stage(name, self.settings)
                # Loading is no part of the time that the asker allowed.
                job = job.with_envelope(deadline=job.envelope.deadline + time.time() - began)
            job, _ = run_stage(name, self.stages[name], job)
            job, name = route(job, name)
        return job


class Searcher:
    """The stages up to the ranking of passages."""

    def __init__(self, settings: Settings, top: int) -> None:
        self._pipeline, self._top = Pipeline(settings), top

    def job(self, question: Question) -> Job:
        return self._pipeline.search(question.but(top_k=self._top))

    def search(self, question: Question) -> list[Passage]:
        return self.job(question).findings.sources.passages

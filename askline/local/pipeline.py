"""The stages in one process, with no broker."""

import gc
import time
from importlib import import_module

from shared.contracts.errors import error_for
from shared.contracts.job import Job, Snippet, Stage
from shared.contracts.result import Question, Result
from shared.plans.routing import STAGES, route
from shared.plans.running import run_step
from shared.settings import Settings


def load_stage(name: str, settings: Settings) -> Stage:
    # What is loaded stays, and collections that walk it would add a fifth to the time.
    gc.disable()
    try:
        stage: Stage = import_module(f"services.{name}.stage").load(settings)
    finally:
        gc.freeze()
        gc.enable()
    return stage


class Pipeline:
    """Loads each stage when a job first reaches it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.stages: dict[str, Stage] = {}

    def ask(self, question: Question) -> Result:
        return self._run(Job.accept(question, self.settings.timeout_ms), STAGES[0], None).result()

    def run(self, question: Question, until: str) -> Job:
        """The job as it would reach the stage `until`, without the web."""
        local = question.model_copy(update={"web": False})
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
                job = job.but(deadline=job.deadline + time.time() - began)
            job, _ = run_step(name, self.stages[name], job)
            job, name = route(job, name)
        return job


class Searcher:
    """The stages up to the ranking of passages."""

    def __init__(self, settings: Settings, top: int) -> None:
        self._pipeline = Pipeline(settings.model_copy(update={"passages": top}))

    def job(self, question: Question) -> Job:
        """As for a fact question, whatever the kind: the result is always a ranking of passages."""
        # The other modes drop the passages that would never be read.
        question = question.model_copy(update={"mode": "thorough"})
        job = self._pipeline.run(question, until="collection_retrieval")
        job = job.but(analysis=job.analysed.but(kind="factoid"))
        return self._pipeline.resume(job, "collection_retrieval", until="snippet_filtering")

    def search(self, question: Question) -> list[Snippet]:
        return self.job(question).passages

"""The stages in one process, with no broker."""

import time
from importlib import import_module

from shared.answers import Question, Result
from shared.errors import error_for
from shared.job import Job, Snippet, Stage
from shared.routing import next_stage
from shared.settings import Settings
from shared.steps import run_step


def load_stage(name: str, settings: Settings) -> Stage:
    stage: Stage = import_module(f"services.{name}.stage").load(settings)
    return stage


class Pipeline:
    """Loads each stage when a job first reaches it."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self._stages: dict[str, Stage] = {}

    def ask(self, question: Question) -> Result:
        return self._run(question, until=None).result()

    def run(self, question: Question, until: str) -> Job:
        """The job as it would reach the stage `until`. Raises the error of a stage that fails."""
        job = self._run(question, until)
        if job.error:
            raise error_for(job.error.status, job.error.detail)
        return job

    def _run(self, question: Question, until: str | None) -> Job:
        job = Job.accept(question, self.settings.timeout_ms)
        name = next_stage(job, None)
        while name and name != until:
            if name not in self._stages:
                began = time.time()
                self._stages[name] = load_stage(name, self.settings)
                # Loading is no part of the time that the asker allowed.
                job = job.but(deadline=job.deadline + time.time() - began)
            job = run_step(name, self._stages[name], job)
            name = next_stage(job, name)
        return job


class Searcher:
    """The stages up to the ranking of passages."""

    def __init__(self, settings: Settings, top: int) -> None:
        self._pipeline = Pipeline(settings.model_copy(update={"passages": top}))

    def job(self, question: Question) -> Job:
        return self._pipeline.run(question, until="snippet_filtering")

    def search(self, question: Question) -> list[Snippet]:
        return self.job(question).passages

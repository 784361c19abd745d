"""What each question's answer would be under many thresholds, for the price of asking it once."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from askline.evaluation.verdicts import Labels, Verdict
from askline.local.pipeline import Pipeline
from askline.settings import Settings
from askline.training.remembering import RememberingReranker, remembering
from services.answer_assembly.choosing import Choices, Thresholds
from services.answer_assembly.spans.question import SpanQuestion
from services.answer_assembly.stage import Models, find_answer
from shared.contracts.request import Mode
from shared.plans.stages import ASSEMBLY


@dataclass(frozen=True)
class Trial:
    labels: Labels
    verdicts: dict[Thresholds, Verdict]


def run_trials(
    questions: Sequence[Labels],
    candidates: Sequence[Thresholds],
    collection: str,
    mode: Mode,
    models: Models,
    settings: Settings,
) -> Iterator[Trial]:
    """The thresholds also decide between a span and a passage, so the stage's own code chooses."""
    pipeline = Pipeline(settings)
    for labels in questions:
        job = pipeline.run(labels.row.asked(collection=collection, mode=mode), until=ASSEMBLY)
        found = job.findings
        once = replace(remembering(models, mode), reranker=RememberingReranker(models.reranker))
        question = SpanQuestion.of(job.with_envelope(deadline=math.inf))
        choices = Choices(
            question, found.sources.passages, once.methods[mode], once.passages, once.reranker
        )
        verdicts: dict[Thresholds, Verdict] = {}
        for least in candidates:
            given = find_answer(choices, found.sources, found.cascade, least, once, settings)
            verdicts[least] = labels.judge(next(iter(given.answers), None))
        yield Trial(labels, verdicts)

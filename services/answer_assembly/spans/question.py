"""A question, with all that finding its spans needs to know of it."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from shared.contracts.findings import Analysis
from shared.contracts.job import Job
from shared.contracts.request import Question
from shared.language.terms import stems


@dataclass(frozen=True)
class SpanQuestion:
    """`weights` has each query term's share of the question. `deadline` is in Unix seconds."""

    request: Question
    analysis: Analysis
    weights: dict[str, float]
    deadline: float

    @classmethod
    def of(cls, job: Job) -> "SpanQuestion":
        found = job.findings
        return cls(job.request, found.analysed, found.weights.terms, job.envelope.deadline)

    @property
    def is_overdue(self) -> bool:
        return time.time() > self.deadline

    @cached_property
    def phrases(self) -> set[tuple[str, str]]:
        """The pairs of query terms that stand side by side."""
        return {p for p in pairwise(stems(self.analysis.text)) if self.weights.keys() >= set(p)}

    def overlap(self, terms: Iterable[str]) -> float:
        """The share of the question's weight that these stems hold."""
        present = set(terms)
        return sum(weight for term, weight in self.weights.items() if term in present)

"""A question, with all that finding its spans needs to know of it."""

import time
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from services.answer_assembly.doubts import Doubts
from services.answer_assembly.spans.claim_check import ClaimCheck
from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Weights
from shared.contracts.job import Job
from shared.contracts.request import Question
from shared.language.terms import stems, words


@dataclass(frozen=True)
class SpanQuestion:
    """`deadline` is in Unix seconds."""

    request: Question
    analysis: Analysis
    weighed: Weights
    deadline: float

    @classmethod
    def of(cls, job: Job) -> "SpanQuestion":
        found = job.findings
        return cls(job.request, found.analysed, found.weights, job.envelope.deadline)

    @property
    def weights(self) -> dict[str, float]:
        """Each query term's share of the question."""
        return self.weighed.terms

    @property
    def is_overdue(self) -> bool:
        return time.time() > self.deadline

    @cached_property
    def phrases(self) -> set[tuple[str, str]]:
        """The pairs of query terms that stand side by side."""
        return {p for p in pairwise(stems(self.analysis.text)) if self.weights.keys() >= set(p)}

    @cached_property
    def doubts(self) -> Doubts:
        return Doubts(self.request.question, self.analysis, self.weighed)

    @cached_property
    def check(self) -> ClaimCheck:
        return ClaimCheck(self.analysis.claim if self.request.uses_triples else None, self.weights)

    def overlap(self, terms: Iterable[str]) -> float:
        """The share of the question's weight that these stems hold."""
        present = set(terms)
        return sum(weight for term, weight in self.weights.items() if term in present)

    def wording_for(self, passage: Passage) -> str:
        """With each acronym or long form as the passage has it."""
        text = self.analysis.text
        for asked, other in self.analysis.aliases.items():
            held = f" {' '.join(words(f'{passage.path} {passage.text}'))} "
            if f" {other} " in held and f" {asked} " not in held:
                text = f" {text} ".replace(f" {asked} ", f" {other} ").strip()
        return text

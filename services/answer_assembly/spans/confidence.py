"""A candidate's confidence: the fitted probability that it is right."""

from collections.abc import Sequence
from typing import Self

from services.answer_assembly.doubts import Doubts
from services.answer_assembly.spans.candidates import Candidate
from shared.learning.linear import Features, Logistic
from shared.learning.model_files import ModelFile

FILE_NAME = "confidence.json"


class Confidence(ModelFile):
    """Below `no_answer_below` an answer is withheld by default."""

    plain: Logistic
    no_answer_below: float = 0.0

    def of(self, features: Features) -> float:
        return self.plain.of(features)

    def of_candidate(self, candidate: Candidate, doubts: Doubts) -> float:
        return self.of(candidate.features) * candidate.trust * doubts.of_passage(candidate.passage)

    @classmethod
    def fit(cls, judged: Sequence[tuple[Features, bool]]) -> Self:
        return cls(plain=Logistic.fit([row for row, _ in judged], [right for _, right in judged]))

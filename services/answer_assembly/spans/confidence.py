"""A candidate's confidence: the fitted probability that it is right."""

from collections.abc import Sequence
from typing import Self

from services.answer_assembly.doubts import Doubts
from services.answer_assembly.spans.candidates import HINT, Candidate
from shared.learning.linear import Features, Logistic
from shared.learning.model_files import ModelFile

FILE_NAME = "confidence.json"


class Confidence(ModelFile):
    """Below `no_answer_below` an answer is withheld by default.

    `hinted` is for candidates on which the relations have given a second opinion.
    """

    plain: Logistic
    hinted: Logistic | None = None
    no_answer_below: float = 0.0

    def of(self, features: Features) -> float:
        return (self.hinted if self.hinted and HINT in features else self.plain).of(features)

    def of_candidate(self, candidate: Candidate, doubts: Doubts) -> float:
        return self.of(candidate.features) * candidate.trust * doubts.of_passage(candidate.passage)

    @classmethod
    def fit(cls, judged: Sequence[tuple[Features, bool]]) -> Self:
        plain = [{k: v for k, v in row.items() if not k.startswith(HINT)} for row, _ in judged]
        model = cls(plain=Logistic.fit(plain, [right for _, right in judged]))
        hinted = [(row, right) for row, right in judged if HINT in row]
        if len({right for _, right in hinted}) == 2:
            model.hinted = Logistic.fit([row for row, _ in hinted], [right for _, right in hinted])
        return model

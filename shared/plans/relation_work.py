"""What qplm_annotation would do for a question. Where that is nothing, the job passes it by."""

from dataclasses import dataclass
from functools import cached_property

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Weights
from shared.contracts.request import Question
from shared.documents.bearing import bearing_sentences
from shared.learning.linear import softmax
from shared.plans.kinds import plan_of

# Below this chance by retrieval's ranking, a passage is not worth parsing while a question waits.
CONTENDER_CHANCE = 0.03
# A best passage with this chance is not ranked again. On 4,000 held-out training questions from
# six collections, ranking those too made no more answers right.
SETTLED_CHANCE = 0.8


@dataclass(frozen=True)
class RelationWork:
    """`passages` are best first, and there is at least one."""

    request: Question
    analysis: Analysis
    weights: Weights
    passages: list[Passage]

    @property
    def contenders(self) -> int:
        """How many of the first passages have a real chance."""
        return max(1, sum(chance >= CONTENDER_CHANCE for chance in self._chances))

    @property
    def ranks(self) -> bool:
        """Whether to rank the passages again, by their relations."""
        is_settled = self.request.allows_shortcuts and self._chances[0] >= SETTLED_CHANCE
        return self._has_a_slot and not is_settled

    @property
    def resolves_pronouns(self) -> bool:
        return self.request.uses_triples and plan_of(self.analysis).form != "definition"

    @property
    def to_parse(self) -> int:
        """How many of the first passages need their annotation."""
        request, claim = self.request, self.analysis.claim
        if request.ranking == "triple-vector" or request.explain:
            return len(self.passages)
        checks_a_claim = request.uses_triples and claim and claim.is_fact
        is_needed = self._has_a_slot or checks_a_claim or request.mode == "phrases"
        return self.contenders if is_needed else 0

    @property
    def is_nothing(self) -> bool:
        if not self.request.allows_shortcuts:
            return self.request.skips_annotation
        if self.ranks or any(p.annotation is None for p in self.passages[: self.to_parse]):
            return False
        return not self.resolves_pronouns or not any(
            passage.annotation and bearing_sentences(passage, self.analysis, self.weights.terms)
            for passage in self.passages[: self.contenders]
        )

    @property
    def _has_a_slot(self) -> bool:
        """Relations find the word that fills a question's slot, and "How do I..." has none."""
        wants_a_word = plan_of(self.analysis).form in ("span", "definition")
        return self.request.uses_relations and (wants_a_word or "words" not in self.request.layers)

    @cached_property
    def _chances(self) -> list[float]:
        chances: list[float] = softmax([passage.score for passage in self.passages]).tolist()
        return chances

"""Scores for definitions: TREC's nugget F (Tsur 2003, 3.3) and the FO score (appendix B)."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from askline.questions import Nugget
from shared.language.terms import STOP_WORDS, words

BETA = 5
ALLOWANCE_CHARACTERS = 100
# A nugget that scores this much was given, and earns its allowance.
GIVEN = 0.5
TERM_LETTERS = 5


@dataclass(frozen=True)
class NuggetScore:
    recall: float
    precision: float

    @property
    def f(self) -> float:
        weighted = BETA**2 * self.precision + self.recall
        return (BETA**2 + 1) * self.precision * self.recall / weighted if weighted else 0.0

    def fo(self, organization: float, gamma: float) -> float:
        """At gamma 0 this is F, and at 1 the mark for organisation."""
        return (1 - gamma) * self.f + gamma * organization


def score_nuggets(snippets: Sequence[str], nuggets: Sequence[Nugget]) -> NuggetScore:
    """A nugget scores the largest share of its terms that one snippet holds."""
    held = [_terms(snippet) for snippet in snippets]
    scores = [
        max((len(wanted & terms) / max(len(wanted), 1) for terms in held), default=0.0)
        for wanted in (_terms(nugget.text) for nugget in nuggets)
    ]
    vital = [score for score, nugget in zip(scores, nuggets, strict=True) if nugget.vital]
    allowance = ALLOWANCE_CHARACTERS * sum(score >= GIVEN for score in scores)
    length = len("".join("".join(snippets).split()))
    return NuggetScore(fmean(vital or scores), min(1.0, allowance / length) if length else 0.0)


def _terms(text: str) -> set[str]:
    return {word[:TERM_LETTERS] for word in words(text) if word not in STOP_WORDS}

"""What is worth saying in a biography: the expected gain of a clause, given what has been said."""

import re
from dataclasses import dataclass
from pathlib import Path

from shared.contracts.excerpts import Clause
from shared.language.terms import content_terms
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parents[1] / "model" / "definitions.json"

_CAPITALISED = re.compile(r"(?<=\s)[A-ZÀ-Þ]\w+")
_YEAR = re.compile(r"\d{4}")


@dataclass(frozen=True, eq=False)
class ClauseTerms:
    """`names` are the terms that are capitalised."""

    source: Clause
    text: str
    terms: frozenset[str]
    names: frozenset[str]

    @classmethod
    def of(cls, clause: Clause) -> "ClauseTerms":
        text = clause.wording
        names = content_terms(" ".join(_CAPITALISED.findall(text)))
        return cls(clause, text, frozenset(content_terms(text)), frozenset(names))

    def features(self, said: set[str]) -> dict[str, float]:
        """Only what is new counts, so a second "was born" or "married" adds little."""
        new, where = self.terms - said, self.source.standing
        share = len(new) / max(len(self.terms), 1)
        names = min(len(new & self.names), 6)
        lead = f"paragraph {min(where.paragraph, 3)}"
        common = [term for term in new - self.names if term.isalpha()]
        return {
            **{f"word {term}": 1.0 for term in common},
            **{f"names with {term}": names / 3 for term in common},
            "names": names,
            f"names where acting is {where.acts}": names,
            "years": min(sum(bool(_YEAR.fullmatch(term)) for term in new), 2),
            "words": min(len(common), 15) / 5,
            lead: share,
            f"names in {lead}": names,
            f"words in {lead}": min(len(common), 15) / 5,
            f"place {where.place.bit_length()}": share,
        }


class ClauseScorer(ModelFile):
    weights: dict[str, float]

    def gain(self, clause: ClauseTerms, said: set[str]) -> float:
        return sum(
            self.weights.get(name, 0.0) * value for name, value in clause.features(said).items()
        )

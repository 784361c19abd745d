"""Scoring a clause by what it would add to the clauses that are already chosen."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path

from shared.contracts.excerpts import Clause
from shared.language.terms import content_terms
from shared.learning.linear import Logistic
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parents[1] / "model" / "definitions.json"
# Training drops rare features, so a model fitted to few pages may lack these two.
_DEFAULT_WEIGHTS = {"milestone": 3.0, "summary": 1.0}

_CAPITALISED = re.compile(r"(?<=\s)[A-ZÀ-Þ]\w+")
_YEAR = re.compile(r"\d{4}")


@dataclass(frozen=True)
class Salience:
    """How prominent each term is in the pages.

    `uses` counts clauses and `sources` pages. `lead` has the terms of the leads and the titles.
    """

    uses: Counter[str]
    sources: Counter[str]
    lead: set[str]
    titles: set[str]

    @classmethod
    def of(cls, clauses: Sequence["ClauseTerms"]) -> "Salience":
        by_page: dict[str, set[str]] = {}
        for clause in clauses:
            for copy in (clause.source, *clause.source.duplicates):
                by_page.setdefault(copy.document_id, set()).update(clause.terms)
        early = (c for c in clauses if c.source.standing.in_lead)
        return cls(
            Counter(chain.from_iterable(clause.terms for clause in clauses)),
            Counter(chain.from_iterable(by_page.values())),
            set(chain.from_iterable(clause.terms for clause in early)),
            set(content_terms(" ".join({clause.source.title for clause in clauses}))),
        )


@dataclass(eq=False)
class ClauseTerms:
    """`names` are the terms that are capitalised. `milestones` are the events that it tells."""

    source: Clause
    text: str
    terms: frozenset[str]
    names: frozenset[str]
    milestones: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, clause: Clause) -> "ClauseTerms":
        text = clause.wording
        names = content_terms(" ".join(_CAPITALISED.findall(text)))
        return cls(clause, text, frozenset(content_terms(text)), frozenset(names))

    def wordings(self) -> list["ClauseTerms"]:
        """Itself, and each shorter clause that could stand for it."""
        return [self, *(self.of(self.source.but(span=part)) for part in self.source.parts)]

    def features(self, said: set[str], salience: Salience) -> dict[str, float]:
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
            "summary": float(not where.paragraph),
            "in lead": share * where.in_lead,
            "says who": share * where.defines,
            f"acts in {lead}": share * where.acts,
            "milestone": float(bool(self.milestones)),
            **{f"tells of {event}": 1.0 for event in self.milestones},
            **self._salience_features(new, salience),
        }

    def _salience_features(self, new: frozenset[str], salience: Salience) -> dict[str, float]:
        where = self.source.standing
        part = "lead" if where.in_lead else "body"
        found: list[str] = []
        for term in new:
            kind = "name" if term in self.names else "word" if term.isalpha() else "figure"
            found.append(f"{kind} in {part}, uses {min(salience.uses[term].bit_length(), 4)}")
            if salience.sources[term] > 1:
                found.append(f"{kind} in other sources")
            if part == "body" and term in salience.lead:
                found.append(f"{kind} also in lead")
            if term in salience.titles:
                found.append("in a title")
        return {name: count / 2 for name, count in Counter(found).items()}


class DefinitionFile(ModelFile):
    """`weights` score the clauses of a life, and `confidence` a whole definition."""

    weights: dict[str, float]
    confidence: Logistic | None = None


@dataclass(frozen=True)
class DefinitionModel:
    weights: dict[str, float]
    confidence: Logistic

    @classmethod
    def load(cls, own: Path | None) -> "DefinitionModel":
        """A model of the user's that has no confidence takes the shipped one."""
        stored = DefinitionFile.load(own or SHIPPED)
        confidence = stored.confidence or DefinitionFile.load(SHIPPED).confidence
        assert confidence is not None, "the shipped model has one"
        return cls(_DEFAULT_WEIGHTS | stored.weights, confidence)


def gain(weights: dict[str, float], features: dict[str, float]) -> float:
    return sum(weights.get(name, 0.0) * value for name, value in features.items())

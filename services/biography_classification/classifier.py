"""Is this page a biography, and is it this person's?"""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pydantic import BaseModel

from services.biography_classification.abstraction import NOM, YEAR, Gazetteer, abstract
from services.biography_classification.ngram_rules import NgramRules
from services.biography_classification.settings import BiographyClassifier
from services.biography_classification.subject import (
    full_name,
    guess_subject,
    subject_features,
    without_epithet,
)
from services.biography_classification.svm import LinearSvm
from shared.contracts.collections import Title
from shared.language.people.names import Name, mentions, name_of
from shared.learning.linear import Logistic
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parent / "model" / "biography.json.gz"
READ_CHARACTERS = 5000
RULES_SHOWN = 10


class PageRow(BaseModel):
    title: Title = ""
    text: str
    subject: str | None = None


@dataclass(frozen=True)
class AbstractedPage:
    """A page as the classifiers see it. `named` is false if it never gives the asked name."""

    subject: Name
    named: bool
    has_given_name: bool
    tokens: list[str]
    evidence: dict[str, float]


@dataclass(frozen=True)
class Verdict:
    """The two probabilities. A page is accepted when each is at least a half."""

    abstracted: AbstractedPage
    is_biography: float
    is_subject: float

    @property
    def score(self) -> float:
        return min(self.is_biography, self.is_subject)

    @property
    def accepted(self) -> bool:
        return self.score >= 0.5


def abstract_page(
    title: str, text: str, subject: str | None, gazetteer: Gazetteer
) -> AbstractedPage:
    """Without a subject, the page is read for whoever it seems to be about."""
    text, title = text[:READ_CHARACTERS], title.replace("_", " ")
    found = mentions(text)
    if subject:
        asked = name_of(without_epithet(subject, title, text))
        written = full_name(asked, title, text, found)
        # The asked words in the page's order: middle names and ranks would widen the match.
        name = (
            tuple(sorted(asked, key=written.index))
            if written and set(asked) <= set(written)
            else asked
        )
        name = written if written and len(name) == 1 else name
    else:
        name = written = guess_subject(title, found, gazetteer)
    evidence = subject_features(name, title, text, found, gazetteer)
    given = len(name) > 1 and name[0] in gazetteer.given_names
    return AbstractedPage(
        name, bool(written), given, abstract(text, found, name, gazetteer), evidence
    )


def genre_features(
    abstracted: AbstractedPage, svm: LinearSvm, rules: NgramRules
) -> dict[str, float]:
    tokens = abstracted.tokens
    counts, size = Counter(tokens), len(tokens) + 20
    return {
        "svm": svm.score(tokens),
        "rules": math.log(rules.score(tokens) + 0.1),
        "pronouns": math.sqrt((counts[NOM] + counts["his"]) / size),
        "neuter": math.sqrt((counts["it"] + counts["its"]) / size),
        "given_name": float(abstracted.has_given_name),
        **{
            name: abstracted.evidence[name]
            for name in ("is_whole_title", "life_follows", "opens_text")
        },
        "years": math.sqrt(counts[YEAR] / size),
    }


class BiographyModel(ModelFile):
    """`genre` turns each classifier's score, or all of them, into a probability."""

    given_names: list[str]
    places: list[str]
    svm: LinearSvm
    rules: NgramRules
    genre: dict[BiographyClassifier, Logistic]
    subject: Logistic

    @cached_property
    def gazetteer(self) -> Gazetteer:
        return Gazetteer(frozenset(self.given_names), frozenset(self.places))

    def classify(
        self, title: str, text: str, subject: str | None, classifier: BiographyClassifier
    ) -> Verdict:
        abstracted = abstract_page(title, text, subject, self.gazetteer)
        if not abstracted.named:
            return Verdict(abstracted, 0.0, 0.0)
        genre = self.genre[classifier].of(genre_features(abstracted, self.svm, self.rules))
        return Verdict(abstracted, genre, self.subject.of(abstracted.evidence) if subject else 1.0)

    def fired(self, abstracted: AbstractedPage) -> dict[str, float]:
        """The rules that added most, with what each added."""
        counts = self.rules.fired(abstracted.tokens)
        added = {rule: round(self.rules.weights[rule] * n, 2) for rule, n in counts.items()}
        return dict(sorted(added.items(), key=lambda entry: -entry[1])[:RULES_SHOWN])

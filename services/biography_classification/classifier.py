"""Is this page a biography, and is it this person's?"""

import math
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pydantic import BaseModel, Field

from services.biography_classification.abstraction import Gazetteer
from services.biography_classification.genre import genre_signs, statement_features
from services.biography_classification.ngram_rules import NgramRules
from services.biography_classification.pages import AbstractedPage, abstract_page
from services.biography_classification.settings import BiographyClassifier
from services.biography_classification.svm import LinearSvm, MeaningSvm, svm_features
from shared.language.meaning.embedder import embedder
from shared.learning.linear import Logistic
from shared.learning.model_files import ModelFile

SHIPPED = Path(__file__).parent / "model" / "biography.json.gz"
RULES_SHOWN = 10
# The embedding costs several times all the rest. It is skipped if the first probability is within
# this of 0 or 1, or if the page is this unlikely to be the asked person's.
DOUBT = 0.05


@dataclass(frozen=True)
class Verdict:
    """Probabilities. A page is accepted as the person's biography when the first two reach a half.

    `is_subject` is that it is this person's, if it is a biography. `is_about` is that it is about
    them, whatever kind of page it is.
    """

    abstracted: AbstractedPage
    is_biography: float
    is_subject: float
    is_about: float

    @property
    def score(self) -> float:
        return min(self.is_biography, self.is_subject)

    @property
    def accepted(self) -> bool:
        return self.score >= 0.5


class SecondOpinion(BaseModel):
    """The blend again, with the embedding of the page's first words on its subject."""

    meaning: MeaningSvm
    blend: Logistic


def genre_features(
    page: AbstractedPage, svm: LinearSvm, rules: NgramRules, statements: LinearSvm | None
) -> dict[str, float]:
    return {
        "svm": svm.score(svm_features(page.tokens)),
        "rules": math.log(rules.score(page.tokens) + 0.1),
        "statements": statements.score(statement_features(page)) if statements else 0.0,
        **genre_signs(page),
    }


class BiographyModel(ModelFile):
    """`genre` turns each classifier's score, or all of them, into a probability.

    `subject` says whose a biography is, and `topic` whom any other page is about. Files that
    version 0.1 trained lack the fields that have defaults.
    """

    given_names: list[str]
    places: list[str]
    roles: list[str] = Field(default_factory=list)
    mens_names: list[str] = Field(default_factory=list)
    svm: LinearSvm
    rules: NgramRules
    statements: LinearSvm | None = None
    genre: dict[BiographyClassifier, Logistic]
    second_opinion: SecondOpinion | None = None
    subject: Logistic
    topic: Logistic | None = None

    @cached_property
    def gazetteer(self) -> Gazetteer:
        lists = (self.given_names, self.places, self.roles, self.mens_names)
        return Gazetteer(*map(frozenset, lists))

    def classify(
        self, title: str, text: str, subject: str | None, classifier: BiographyClassifier
    ) -> Verdict:
        page = abstract_page(title, text, subject, self.gazetteer)
        if not page.named:
            return Verdict(page, 0.0, 0.0, 0.0)
        features = genre_features(page, self.svm, self.rules, self.statements)
        is_life = self.genre[classifier].of(features)
        is_subject = self.subject.of(page.evidence) if subject else 1.0
        is_open = DOUBT < is_life < 1 - DOUBT and is_subject > DOUBT
        if is_open and classifier == "blend" and (second := self.second_opinion):
            meaning = second.meaning.score(embedder().embed(page.lead))
            is_life = second.blend.of(features | {"meaning": meaning})
        is_topic = self.topic.of(page.evidence | features) if subject and self.topic else is_subject
        return Verdict(page, is_life, is_subject, is_life * is_subject + (1 - is_life) * is_topic)

    def fired(self, abstracted: AbstractedPage) -> dict[str, float]:
        """The rules that added most, with what each added."""
        counts = self.rules.fired(abstracted.tokens)
        added = {rule: round(self.rules.weights[rule] * n, 2) for rule, n in counts.items()}
        return dict(sorted(added.items(), key=lambda entry: -entry[1])[:RULES_SHOWN])

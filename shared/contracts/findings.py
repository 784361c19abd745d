"""What the stages have found out about a question so far."""

from pydantic import Field

from shared.contracts.excerpts import Clause, GlossaryEntry, Page, Passage
from shared.contracts.records import Frozen
from shared.contracts.relations import Claim, Relation
from shared.contracts.result import Answer, Explanation, Kind, Namesake, Related, Step, TripleView


class Analysis(Frozen, frozen=True):
    """`text` is the question made self-contained, without case or punctuation.

    `plan` names how it will be answered, and `kind` is what its result calls that. `relations` are
    by layer. `slot` is the relation with the question word in it; its dependent is the noun asked
    about, as "city" in "which city", if there is one. `claim` says who is taken to have done what.

    `unknown_words` are not in the dictionary. `aliases` maps words of the question to the
    collection's other name for the same thing, as an acronym to its long form. `identifier` has
    the words of one that is nearly all of the question, as in "the default max_connections".
    `possible_title` is the X of a "What is X?" that is taken for a question of fact.
    """

    text: str
    plan: str
    kind: Kind
    target: str
    terms: list[str]
    answer_type: str
    triples: list[TripleView] = Field(default_factory=list)
    relations: dict[str, list[Relation]] = Field(default_factory=dict)
    slot: Relation | None = None
    claim: Claim | None = None
    wants_several: bool = False
    unknown_words: list[str] = Field(default_factory=list)
    aliases: dict[str, str] = Field(default_factory=dict)
    identifier: str = ""
    possible_title: str = ""

    @property
    def target_names(self) -> list[str]:
        """The target as it was asked for, and the collection's other name for it."""
        return list(filter(None, (self.target, self.aliases.get(self.target))))

    @property
    def full_names(self) -> list[str]:
        """`target_names` without the target's acronym, which a page may use for something else."""
        return [name for name in self.target_names if len(name) >= len(self.target)]


class Weights(Frozen, frozen=True):
    """`terms` has each query term's share of the question; rare terms have more.

    `absent` are the terms that no passage of the collection has. `idf` is only for the
    triple-vector ranking, by the names of its dimensions.
    """

    terms: dict[str, float] = Field(default_factory=dict)
    absent: list[str] = Field(default_factory=list)
    idf: dict[str, float] = Field(default_factory=dict)


class Sources(Frozen, frozen=True):
    """The text that an answer may be quoted from, best first. It is false when there is none.

    `biographies` are the `pages` that were found to be the person's, and `articles` may be about a
    thing. `clauses` are cut from either, and `page_features` describe the first page that gave any.
    `statements` are the sentences of other text that name what is to be defined. `is_ranked` says
    that qplm_annotation would have nothing to add to the `passages`.
    """

    passages: list[Passage] = Field(default_factory=list)
    pages: list[Page] = Field(default_factory=list)
    articles: list[Page] = Field(default_factory=list)
    biographies: list[Page] = Field(default_factory=list)
    clauses: list[Clause] = Field(default_factory=list)
    page_features: dict[str, float] = Field(default_factory=dict)
    statements: list[Passage] = Field(default_factory=list)
    glossary: list[GlossaryEntry] = Field(default_factory=list)
    is_ranked: bool = False

    def __bool__(self) -> bool:
        return any(vars(self).values())


class Fallback(Frozen, frozen=True):
    """The answers found without the web, and the text that might support the web's."""

    step: Step = "collection"
    answers: list[Answer] = Field(default_factory=list)
    sources: Sources = Field(default_factory=Sources)


class Cascade(Frozen, frozen=True):
    """The places to look, one after another: `step` is under way, and `remaining` are left."""

    step: Step = "collection"
    remaining: list[Step] = Field(default_factory=list)
    fallback: Fallback = Field(default_factory=Fallback)

    @property
    def is_on_the_web(self) -> bool:
        return self.step.startswith("web_")


class Findings(Frozen, frozen=True):
    """A stage reads some of these by naming them as parameters, and returns those that it changes.

    `versions` names the state of the collection and the glossary that were searched.
    """

    analysis: Analysis | None = None
    weights: Weights = Field(default_factory=Weights)
    sources: Sources = Field(default_factory=Sources)
    cascade: Cascade = Field(default_factory=Cascade)
    answers: list[Answer] = Field(default_factory=list)
    related: list[Related] = Field(default_factory=list)
    namesakes: list[Namesake] = Field(default_factory=list)
    explanation: Explanation | None = None
    warnings: list[str] = Field(default_factory=list)
    versions: str | None = None
    skipped_providers: list[str] = Field(default_factory=list)

    @property
    def analysed(self) -> Analysis:
        assert self.analysis is not None, "question_analysis runs first"
        return self.analysis

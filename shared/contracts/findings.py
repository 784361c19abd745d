"""What the stages have found out about a question so far."""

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
    triples: list[TripleView] = []
    relations: dict[str, list[Relation]] = {}
    slot: Relation | None = None
    claim: Claim | None = None
    wants_several: bool = False
    unknown_words: list[str] = []
    aliases: dict[str, str] = {}
    identifier: str = ""
    possible_title: str = ""

    @property
    def target_names(self) -> list[str]:
        """The target as it was asked for, and the collection's other name for it."""
        return list(filter(None, (self.target, self.aliases.get(self.target))))

    @property
    def full_names(self) -> list[str]:
        """Those but the target's acronym, which another page may use for something else."""
        return [name for name in self.target_names if len(name) >= len(self.target)]


class Weights(Frozen, frozen=True):
    """`terms` has each query term's share of the question; rare terms have more.

    `absent` are the terms that no passage of the collection has. `idf` is only for the
    triple-vector ranking, by the names of its dimensions.
    """

    terms: dict[str, float] = {}
    absent: list[str] = []
    idf: dict[str, float] = {}


class Sources(Frozen, frozen=True):
    """The text that an answer may be quoted from, best first. It is false when there is none.

    `biographies` are the `pages` that were found to be the person's, and `articles` may be about a
    thing. `clauses` are cut from either, and `page_features` describe the first page that gave any.
    `statements` are the sentences of other text that name what is to be defined.
    """

    passages: list[Passage] = []
    pages: list[Page] = []
    articles: list[Page] = []
    biographies: list[Page] = []
    clauses: list[Clause] = []
    page_features: dict[str, float] = {}
    statements: list[Passage] = []
    glossary: list[GlossaryEntry] = []

    def __bool__(self) -> bool:
        return any(vars(self).values())


class Fallback(Frozen, frozen=True):
    """The answers found without the web, and the text that might support the web's."""

    step: Step = "collection"
    answers: list[Answer] = []
    sources: Sources = Sources()


class Cascade(Frozen, frozen=True):
    """The places to look, one after another: `step` is under way, and `remaining` are left."""

    step: Step = "collection"
    remaining: list[Step] = []
    fallback: Fallback = Fallback()

    @property
    def is_on_the_web(self) -> bool:
        return self.step.startswith("web_")


class Findings(Frozen, frozen=True):
    """A stage reads some of these by naming them as parameters, and returns those that it changes.

    `versions` names the state of the collection and the glossary that were searched.
    """

    analysis: Analysis | None = None
    weights: Weights = Weights()
    sources: Sources = Sources()
    cascade: Cascade = Cascade()
    answers: list[Answer] = []
    related: list[Related] = []
    namesakes: list[Namesake] = []
    explanation: Explanation | None = None
    warnings: list[str] = []
    versions: str | None = None
    skipped_providers: list[str] = []

    @property
    def analysed(self) -> Analysis:
        assert self.analysis is not None, "question_analysis runs first"
        return self.analysis

"""A question and its options, as users send them."""

import re
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field

from shared.contracts.collections import DEFAULT_COLLECTION, CollectionName
from shared.contracts.filters import MetadataFilter
from shared.contracts.records import Frozen
from shared.contracts.relations import LAYERS, Layer
from shared.contracts.result import AnswerForm

MAX_QUESTION_CHARACTERS = 1000
MAX_ANNOTATE_CHARACTERS = 20_000
MAX_SEARCHED_PASSAGES = 100

_ASKS_WHO = re.compile(r"\bwho(?:m|se)?\b", re.IGNORECASE)

Mode = Literal["accurate", "fast", "thorough", "phrases"]
Ranking = Literal["blend", "bm25", "triple-vector"]
RANKINGS = get_args(Ranking)


def _check_question(question: str) -> str:
    if not question.strip():
        raise ValueError("the question is empty")
    if len(question) > MAX_QUESTION_CHARACTERS:
        raise ValueError(
            f"the question is too long: {len(question):,} characters, "
            f"and the limit is {MAX_QUESTION_CHARACTERS:,}"
        )
    return question


# The length constraint makes pydantic reject text that is not valid Unicode.
QuestionText = Annotated[str, Field(min_length=0), AfterValidator(_check_question)]
Topic = Annotated[str | None, Field(max_length=200)]

# The layers of terms, and the vectors.
SearchLayer = Literal[Layer, "meaning"]
SEARCH_LAYERS: tuple[SearchLayer, ...] = get_args(SearchLayer)
# `syntax` and `roles` add nothing measurable to these.
DEFAULT_LAYERS: tuple[SearchLayer, ...] = ("words", "qplm", "meaning")
FORMS: tuple[AnswerForm, ...] = get_args(AnswerForm)


def _some_of(known: tuple[str, ...]) -> tuple[Any, BeforeValidator, AfterValidator]:
    """A list or a comma-separated string; kept once each, in the usual order."""
    return (
        Field(min_length=1),
        BeforeValidator(lambda v: v.replace(",", " ").split() if isinstance(v, str) else v),
        AfterValidator(lambda chosen: tuple(each for each in known if each in chosen)),
    )


Layers = Annotated[tuple[SearchLayer, ...], *_some_of(SEARCH_LAYERS)]
Forms = Annotated[tuple[AnswerForm, ...], *_some_of(FORMS)]


class QuestionOptions(Frozen, frozen=True):
    collection: CollectionName = DEFAULT_COLLECTION
    mode: Mode = "accurate"
    top_k: int = Field(5, ge=1, description="The most answers to return.")
    topic: Topic = Field(None, description='Who or what "he" or "it" is.')
    web: bool | None = Field(
        None, description="Whether the web may be searched; by default, if it is configured."
    )
    timeout_ms: int | None = Field(None, ge=1, le=3_600_000)
    min_confidence: float | None = Field(None, ge=0, le=1, description="0 gives the best guess.")
    layers: Layers = Field(
        DEFAULT_LAYERS, description="The layers of the index to search and rank by."
    )
    forms: Forms = Field(FORMS, description="The forms that an answer may have.")
    ranking: Ranking = "blend"
    entity_feedback: bool = Field(False, description="Search again with the entities first found.")
    explain: bool = Field(False, description="Add the matched triples and each part of the score.")
    cache: bool = Field(True, description="Whether an earlier or running job's answer will do.")
    filter: MetadataFilter = Field({}, description="Only the documents whose metadata matches.")

    @property
    def term_layers(self) -> tuple[Layer, ...]:
        return tuple(layer for layer in LAYERS if layer in self.layers)

    @property
    def uses_meaning(self) -> bool:
        """The other rankings are by terms alone, if there is a layer of terms to rank by."""
        return "meaning" in self.layers and (self.ranking == "blend" or not self.term_layers)


class Question(QuestionOptions, frozen=True):
    question: QuestionText

    @property
    def uses_relations(self) -> bool:
        """Where it has the choice, `fast` mode uses them only for who did what to whom."""
        layers = set(self.term_layers)
        if "words" not in layers or self.ranking == "triple-vector":
            return bool(layers - {"words"})
        is_worth_it = self.mode != "fast" or bool(_ASKS_WHO.search(self.question))
        return len(layers) > 1 and self.ranking == "blend" and is_worth_it

    @property
    def uses_triples(self) -> bool:
        """Whether pronouns are resolved, and answers checked for who did what to whom."""
        return self.uses_relations and "qplm" in self.layers

    @property
    def needs_parses(self) -> bool:
        return self.uses_relations or self.mode == "phrases" or self.explain

    @property
    def allows_shortcuts(self) -> bool:
        """Whether a parse or a ranking may be skipped where it would change little."""
        is_usual = "words" in self.layers and self.ranking == "blend" and not self.explain
        return is_usual and self.mode in ("accurate", "fast")

    @property
    def is_hurried(self) -> bool:
        """Whether to choose among passages without the reader and the reranker."""
        return self.mode in ("fast", "phrases")

    @property
    def skips_annotation(self) -> bool:
        """Whether the options alone leave qplm_annotation nothing to do.

        This is known before retrieval. `Sources.is_ranked` is set only once passages are found.
        """
        return self.mode == "fast" and self.ranking != "triple-vector" and not self.needs_parses


class SearchRequest(Question, frozen=True):
    """`mode`, `forms`, `min_confidence` and `web` are accepted, and change nothing."""

    top_k: int = Field(10, ge=1, le=MAX_SEARCHED_PASSAGES, description="The most passages to give.")


class Handling(Frozen, frozen=True):
    """What the route and the key add to a request. The asker's JSON cannot set it."""

    is_search: bool = False
    key_filter: MetadataFilter = {}


def for_searching(question: Question) -> Question:
    """The other modes drop the passages that would never be read."""
    unread = {"mode": "thorough", "web": False, "forms": FORMS, "min_confidence": None}
    return Question.model_validate(dict(question) | unread)


class AnnotateRequest(BaseModel, extra="forbid"):
    text: str = Field(min_length=1, max_length=MAX_ANNOTATE_CHARACTERS)

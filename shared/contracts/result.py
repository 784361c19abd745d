"""The question and the answer, as users send and receive them."""

from typing import Annotated, Literal, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field

from shared.contracts.collections import DEFAULT_COLLECTION, CollectionName
from shared.contracts.relations import LAYERS, Layer

MAX_QUESTION_CHARACTERS = 1000
MAX_ANNOTATE_CHARACTERS = 20_000

Kind = Literal["factoid", "person", "organization", "concept"]
Status = Literal["pending", "answered", "no_answer", "failed"]
# Where an answer came from: the steps of the cascade.
Step = Literal["collection", "glossary", "web_biography", "web_pages", "web_cue_words", "web_is_a"]
Mode = Literal["accurate", "fast", "thorough"]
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
# A list or a comma-separated string; kept once each, in the usual order.
Layers = Annotated[
    tuple[Layer, ...],
    Field(min_length=1),
    BeforeValidator(lambda v: v.replace(",", " ").split() if isinstance(v, str) else v),
    AfterValidator(lambda chosen: tuple(layer for layer in LAYERS if layer in chosen)),
]


class QuestionOptions(BaseModel, extra="forbid", frozen=True):
    collection: CollectionName = DEFAULT_COLLECTION
    mode: Mode = "accurate"
    top_k: int = Field(5, ge=1, description="The most answers to return.")
    topic: Topic = Field(None, description='Who or what "he" or "it" is.')
    web: bool | None = Field(
        None, description="Whether the web may be searched; by default, if it is configured."
    )
    timeout_ms: int | None = Field(None, ge=1, le=3_600_000)
    min_confidence: float | None = Field(None, ge=0, le=1, description="0 gives the best guess.")
    layers: Layers = Field(LAYERS, description="The layers of the index to search and rank by.")
    ranking: Ranking = "blend"
    entity_feedback: bool = Field(False, description="Search again with the entities first found.")
    explain: bool = Field(False, description="Add the matched triples and each part of the score.")
    cache: bool = Field(True, description="Whether an earlier or running job's answer will do.")

    @property
    def uses_relations(self) -> bool:
        return "words" not in self.layers or (len(self.layers) > 1 and self.ranking != "bm25")


class Question(QuestionOptions, frozen=True):
    question: QuestionText


class Evidence(BaseModel):
    """`start` and `end` count code points of the stored document; `end` is exclusive."""

    document_id: str
    title: str
    url: str | None
    page: int | None = None
    start: int
    end: int
    sentence: str


class Answer(BaseModel):
    text: str
    confidence: float
    evidence: list[Evidence]


class TripleView(BaseModel):
    """Q(W) -> A with lemmas and their spans. In an `open` one the answer is the question word."""

    label: str
    head: str
    answer: str
    head_span: tuple[int, int]
    answer_span: tuple[int, int]
    open: bool = False


class PassageExplanation(BaseModel):
    """`parts` add up to `score`. Triples have the passage's words, and the document's offsets."""

    document_id: str
    start: int
    end: int
    score: float
    parts: dict[str, float]
    matched_triples: list[TripleView]


class PageExplanation(BaseModel):
    """Whether a page was taken for the person's biography, and the rules that weighed most."""

    document_id: str
    biography: bool
    score: float
    rules: dict[str, float]


class Explanation(BaseModel):
    """The spans of `question_triples` count in `question`, which is the question as analysed."""

    question: str
    question_triples: list[TripleView]
    passages: list[PassageExplanation] = []
    pages: list[PageExplanation] = []


class AnnotateRequest(BaseModel, extra="forbid"):
    text: str = Field(min_length=1, max_length=MAX_ANNOTATE_CHARACTERS)


class GeneratedQuestion(BaseModel):
    question: str
    answer: str
    answer_span: tuple[int, int]


class AnnotatedText(BaseModel):
    triples: list[TripleView]
    questions: list[GeneratedQuestion]


class Timing(BaseModel):
    wait: float
    run: float


class Failure(BaseModel):
    """Why a job failed. `status` is an HTTP status."""

    status: int
    detail: str


class Namesake(BaseModel):
    """Someone else of the same name. `description` is quoted from their page."""

    name: str
    description: str
    document_id: str
    url: str | None


class Result(BaseModel):
    id: str
    question: str
    status: Status
    kind: Kind | None = None
    answer_type: str | None = None
    answers: list[Answer] = []
    step: Step | None = None
    namesakes: list[Namesake] = []
    warnings: list[str] = []
    timings_ms: dict[str, Timing] = {}
    cached: bool = False
    error: Failure | None = None
    explanation: Explanation | None = None

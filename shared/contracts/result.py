"""Answers and their evidence, as users receive them."""

from typing import Literal

from pydantic import BaseModel, Field

from shared.contracts.blocks import Block
from shared.contracts.metadata import Fields
from shared.contracts.records import Record

Kind = Literal["factoid", "person", "organization", "concept"]
AnswerForm = Literal["span", "passage", "list"]
Status = Literal["pending", "answered", "no_answer", "failed"]
# Where an answer came from: the collection, the glossary, or one of the searches of the web.
Step = Literal["collection", "glossary", "web_biography", "web_pages", "web_cue_words", "web_is_a"]


class Evidence(Record):
    """`start` and `end` count code points of the stored document; `end` is exclusive."""

    document_id: str
    title: str
    url: str | None
    page: int | None = None
    start: int
    end: int
    sentence: str
    section: list[str] = Field([], description="The headings above it, outermost first.")


class Related(Evidence):
    """A passage that is close to the question. Its `blocks` count from the start of `text`."""

    text: str
    blocks: list[Block] = []


class Item(BaseModel):
    """One of a list's. `start` and `end` count in the document, as evidence's do."""

    text: str
    start: int
    end: int


class Answer(Record):
    """A list has `items`. `blocks` count from the start of `text`, empty for plain prose."""

    text: str
    confidence: float
    evidence: list[Evidence]
    form: AnswerForm = "span"
    items: list[Item] = []
    blocks: list[Block] = []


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


class Explanation(Record):
    """The spans of `question_triples` count in `question`, which is the question as analysed."""

    question: str
    question_triples: list[TripleView]
    passages: list[PassageExplanation] = []
    pages: list[PageExplanation] = []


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


class Result(Record):
    id: str
    question: str
    status: Status
    kind: Kind | None = None
    answer_type: str | None = None
    answers: list[Answer] = []
    related: list[Related] = []
    step: Step | None = None
    namesakes: list[Namesake] = []
    warnings: list[str] = []
    timings_ms: dict[str, Timing] = {}
    cached: bool = False
    error: Failure | None = None
    explanation: Explanation | None = None


class Hit(BaseModel):
    """A passage, which is `text[start:end]` of its document. `metadata` is the document's."""

    document_id: str
    title: str
    url: str | None
    page: int | None
    start: int
    end: int
    section: list[str] = Field(description="The headings above it, outermost first.")
    text: str
    score: float = Field(description="Higher is better. It only compares hits of one search.")
    metadata: Fields


class SearchResult(Record):
    """`passages` are best first. The status is `answered` if there are any."""

    id: str
    question: str
    status: Status
    passages: list[Hit] = []
    warnings: list[str] = []
    timings_ms: dict[str, Timing] = {}
    cached: bool = False
    error: Failure | None = None
    explanation: Explanation | None = None

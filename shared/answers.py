"""The question and the answer, as users send and receive them."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, Field

from shared.documents import DEFAULT_COLLECTION, CollectionName

MAX_QUESTION_CHARACTERS = 1000

Kind = Literal["factoid", "person", "organization", "concept"]
Status = Literal["pending", "answered", "no_answer", "failed"]
Mode = Literal["accurate"]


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


class Question(BaseModel, extra="forbid", frozen=True):
    question: QuestionText
    collection: CollectionName = DEFAULT_COLLECTION
    mode: Mode = "accurate"
    top_k: int = Field(5, ge=1, description="The most answers to return.")
    topic: Topic = Field(None, description='Who or what "he" or "it" is.')
    web: bool | None = Field(None, description="Whether the web may be searched.")
    timeout_ms: int | None = Field(None, ge=1, le=3_600_000)
    min_confidence: float | None = Field(None, ge=0, le=1, description="0 gives the best guess.")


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


class Timing(BaseModel):
    wait: float
    run: float


class Failure(BaseModel):
    """Why a job failed. `status` is an HTTP status."""

    status: int
    detail: str


class Result(BaseModel):
    id: str
    question: str
    status: Status
    kind: Kind | None = None
    answer_type: str | None = None
    answers: list[Answer] = []
    warnings: list[str] = []
    timings_ms: dict[str, Timing] = {}
    error: Failure | None = None

"""What users say of answers, and the questions that got none."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import AfterValidator, BaseModel, Field, model_validator

from shared.contracts.collections import CollectionName, Identifier
from shared.contracts.filters import MetadataFilter
from shared.contracts.job import Job
from shared.contracts.request import Mode
from shared.contracts.result import AnswerForm, Result, Step

MAX_ANSWER_CHARACTERS = 5000


def _check_answer(answer: str) -> str:
    if not answer.strip():
        raise ValueError("it is empty. Give the right answer's text, or leave the field out")
    if len(answer) > MAX_ANSWER_CHARACTERS:
        raise ValueError(
            f"it has {len(answer):,} characters, and the limit is {MAX_ANSWER_CHARACTERS:,}"
        )
    return answer.strip()


# The length constraint makes pydantic reject text that is not valid Unicode.
AnswerText = Annotated[str, Field(min_length=0), AfterValidator(_check_answer)]
DocumentId = Annotated[Identifier, Field(min_length=1, max_length=1000)]


class FeedbackRequest(BaseModel, extra="forbid"):
    helpful: bool = Field(description="Whether the first answer, or giving none, was right.")
    answer: AnswerText | None = Field(None, description="The right answer's text.")
    document_id: DocumentId | None = Field(None, description="The document that has `answer`.")

    @model_validator(mode="after")
    def _document_has_an_answer(self) -> Self:
        if self.document_id and not self.answer:
            raise ValueError("document_id says where `answer` stands, so give that too")
        return self


class FeedbackReceipt(BaseModel):
    """`replaced` says that the key had already sent feedback on this job."""

    id: str
    replaced: bool


class Asking(BaseModel):
    """A question as one key asked it. `owner` stands for the key, and `key_filter` is its own."""

    job: str
    owner: str
    time: datetime
    collection: CollectionName
    question: str
    key_filter: MetadataFilter = {}


class Unanswered(Asking):
    """`count` is above 1 if several requests shared the job."""

    count: int = 1


class GivenAnswer(BaseModel):
    """A result's first answer, with its first source."""

    text: str
    confidence: float
    form: AnswerForm
    step: Step | None
    document_id: str
    start: int
    end: int


class Feedback(Asking):
    """`time` is when the feedback was sent. `given` is None if the question got no answer."""

    topic: str | None = None
    filter: MetadataFilter = {}
    mode: Mode = "accurate"
    given: GivenAnswer | None
    said: FeedbackRequest

    @classmethod
    def on(
        cls, job: Job, result: Result, said: FeedbackRequest, owner: str, time: datetime
    ) -> Self:
        given = None
        if result.answers:
            first = result.answers[0]
            given = GivenAnswer(
                step=result.step,
                **first.model_dump(include={"text", "confidence", "form"}),
                **first.evidence[0].model_dump(include={"document_id", "start", "end"}),
            )
        return cls(
            job=result.id,
            owner=owner,
            time=time,
            key_filter=job.handling.key_filter,
            given=given,
            said=said,
            **job.request.model_dump(include={"collection", "question", "topic", "filter", "mode"}),
        )


class FeedbackRow(BaseModel):
    """Feedback as a labelled question. Without `answers`, the right answer is not known."""

    id: str
    question: str
    topic: str | None
    filter: MetadataFilter
    answers: list[str] | None = Field(None, exclude_if=lambda answers: answers is None)
    document_ids: list[str]
    helpful: bool
    time: datetime
    mode: Mode
    given: GivenAnswer | None


class FeedbackPage(BaseModel):
    """Oldest first. `next` is the next page's `after`, if there is one."""

    feedback: list[FeedbackRow]
    next: int | None


class QuestionGroup(BaseModel):
    """`question` is the commonest wording, and `others` are the next. `count` is of all."""

    question: str
    count: int
    last_asked: datetime
    others: list[str]


class UnansweredReport(BaseModel):
    """`total` counts every time that a question was asked, also in groups beyond the limit."""

    kept_days: float
    total: int
    groups: list[QuestionGroup]

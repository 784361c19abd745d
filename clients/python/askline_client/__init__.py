"""A typed client, sync and async, for an Askline gateway."""

from askline_client.clients import AsyncClient, Client
from askline_client.documents import Changes, Collection, Document, DocumentSummary, UploadReport
from askline_client.errors import (
    AsklineError,
    ConflictError,
    ForbiddenError,
    InvalidRequestError,
    NotFoundError,
    RateLimitedError,
    TimedOutError,
    TooLargeError,
    UnauthorizedError,
    UnavailableError,
    UnexpectedReplyError,
    UnreachableError,
)
from askline_client.options import Filter, NewDocument, Question, QuestionOptions
from askline_client.results import (
    Answer,
    Event,
    Evidence,
    Hit,
    Queued,
    Result,
    SearchResult,
    StageDone,
)

__all__ = [
    "Answer",
    "AsklineError",
    "AsyncClient",
    "Changes",
    "Client",
    "Collection",
    "ConflictError",
    "Document",
    "DocumentSummary",
    "Event",
    "Evidence",
    "Filter",
    "ForbiddenError",
    "Hit",
    "InvalidRequestError",
    "NewDocument",
    "NotFoundError",
    "Question",
    "QuestionOptions",
    "Queued",
    "RateLimitedError",
    "Result",
    "SearchResult",
    "StageDone",
    "TimedOutError",
    "TooLargeError",
    "UnauthorizedError",
    "UnavailableError",
    "UnexpectedReplyError",
    "UnreachableError",
    "UploadReport",
]

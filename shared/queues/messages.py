"""What travels besides jobs, and what comes back."""

from typing import Any

from pydantic import BaseModel

from shared.contracts.errors import TimedOutError, error_for
from shared.contracts.job import Snippet
from shared.contracts.result import Failure

# How long a call's record outlives its deadline, should its caller be gone.
CALL_RECORD_SECONDS = 30


class Call(BaseModel):
    """A request that one service answers by itself."""

    id: str
    deadline: float
    request: dict[str, Any]


class Reply(BaseModel):
    body: dict[str, Any] = {}
    error: Failure | None = None


class Batch(BaseModel):
    """Passages on their way to be annotated, or on their way back."""

    collection: str
    passages: list[Snippet]


def reply_body(service: str, outcome: str | None) -> dict[str, Any]:
    """Raises the service's own error, or a time-out if there was no outcome."""
    if outcome is None:
        raise TimedOutError(
            f"{service} did not answer in time. "
            "Check /readyz, then send the request again: repeating it is safe."
        )
    reply = Reply.model_validate_json(outcome)
    if reply.error:
        raise error_for(reply.error.status, reply.error.detail)
    return reply.body

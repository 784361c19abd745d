"""What travels on the queues, and what comes back."""

import time
from typing import Any

from celery import Celery
from pydantic import BaseModel

from shared.answers import Failure
from shared.documents import DocumentRequest
from shared.queues.broker import TASK, queue_key


class IndexerCall(BaseModel):
    id: str
    deadline: float
    request: DocumentRequest


class IndexerReply(BaseModel):
    body: dict[str, Any] = {}
    error: Failure | None = None


def send(app: Celery, queue: str, message: BaseModel, reply_to: str) -> None:
    """Queue a job or a call. Its outcome will be published on the channel `reply_to`."""
    app.send_task(
        TASK,
        args=(message.model_dump_json(exclude_defaults=True), time.time(), reply_to),
        queue=queue_key(queue),
        ignore_result=True,
        # Celery would otherwise copy the user's text into a header, and from there into logs.
        argsrepr="()",
    )

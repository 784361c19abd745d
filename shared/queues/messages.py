"""What travels on the queues, and what comes back."""

import time
from typing import Any

from celery import Celery
from pydantic import BaseModel

from shared.answers import Failure
from shared.job import Job, Snippet
from shared.queues import broker


class Call(BaseModel):
    """A request that one service answers by itself. `request` is JSON."""

    id: str
    deadline: float
    request: str


class Reply(BaseModel):
    body: dict[str, Any] = {}
    error: Failure | None = None


class Batch(BaseModel):
    """Passages on their way to be annotated, or on their way back."""

    collection: str
    passages: list[Snippet]


_TASKS = {Job: broker.JOB, Call: broker.CALL, Batch: broker.BATCH}


def send(app: Celery, queue: str, message: Job | Call | Batch, reply_to: str = "") -> None:
    """Queue a message. A job's or call's outcome will be published on the channel `reply_to`."""
    app.send_task(
        _TASKS[type(message)],
        args=(message.model_dump_json(exclude_defaults=True), time.time(), reply_to),
        queue=broker.queue_key(queue),
        ignore_result=True,
        # Celery would otherwise copy the user's text into a header, and from there into logs.
        argsrepr="()",
    )

"""Routes for many questions at once. They wait in Redis, and go in a few at a time."""

import asyncio
import secrets
import time
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Query, Request, Response
from pydantic import BaseModel, Field, ValidationError

from services.gateway.access.gate import caller
from services.gateway.access.keyring import Key
from services.gateway.dispatch.dispatcher import Asker, Dispatcher, reused_key
from services.gateway.routes.questions import IdempotencyKey
from shared.contracts.errors import (
    InputError,
    NotFoundError,
    OverloadedError,
    TooLargeError,
    describe_invalid,
)
from shared.contracts.job import Envelope, Job
from shared.contracts.request import Handling, Question, QuestionOptions
from shared.contracts.result import Result
from shared.queues.keys import batch_key

DEFAULT_TIMEOUT_MS = 86_400_000
_OUTCOMES = ("answered", "no_answer", "failed")


class BatchRequest(QuestionOptions, frozen=True):
    """The other fields are the defaults of every question."""

    # Checked later, off the event loop and after they are counted.
    questions: list[Any] = Field(
        min_length=1,
        description="Each is a string, or an object as for /v1/ask.",
        json_schema_extra={"items": {"anyOf": [{"type": "string"}, {"type": "object"}]}},
    )
    timeout_ms: int | None = Field(
        None, ge=1, le=7 * DEFAULT_TIMEOUT_MS, description="For the whole batch; by default a day."
    )


class BatchAccepted(BaseModel):
    id: str
    total: int


class BatchPage(BaseModel):
    """`results` are in the order asked. `next` is the next page's `offset`, if there is one."""

    id: str
    status: Literal["pending", "done"]
    total: int
    done: int
    counts: dict[str, int]
    results: list[Result]
    next: int | None


def batch_routes(dispatcher: Dispatcher) -> APIRouter:
    router, settings = APIRouter(prefix="/v1/batches", tags=["batches"]), dispatcher.settings

    @router.post("", status_code=202)
    async def submit_batch(
        request: Request, batch: BatchRequest, response: Response, once: IdempotencyKey = None
    ) -> BatchAccepted:
        """Ask many questions. They yield to those asked one at a time."""
        key, total = caller(request), len(batch.questions)
        if total > settings.max_batch_questions:
            raise TooLargeError(
                f"The batch has {total:,} questions, and the limit is "
                f"{settings.max_batch_questions:,}. Split it."
            )
        batch_id = secrets.token_hex(12)
        deadline = time.time() + (batch.timeout_ms or DEFAULT_TIMEOUT_MS) / 1000
        jobs = await asyncio.to_thread("\n".join, _jobs(batch, key, batch_id, deadline))
        verdict, batch_id = await dispatcher.scripts(
            "accept_batch",
            jobs,
            id=batch_id,
            owner=key.owner,
            total=total,
            deadline=deadline,
            keep=settings.record_seconds,
            room=max(settings.max_batch_backlog, settings.max_batch_questions),
            **Asker(key.owner, once).idempotency("batch", batch),
        )
        if verdict == "conflict":
            raise reused_key()
        if verdict == "refused":
            limit = f"{settings.max_batch_backlog:,}"
            raise OverloadedError(f"Batches may have {limit} questions waiting. Try later.", 60)
        response.headers["Location"] = f"/v1/batches/{batch_id}"
        return BatchAccepted(id=batch_id, total=total)

    @router.get("/{batch_id}")
    async def batch_page(
        request: Request,
        batch_id: str,
        offset: Annotated[int, Query(ge=0, le=1_000_000)] = 0,
        limit: Annotated[int, Query(ge=0, le=1000)] = 100,
    ) -> BatchPage:
        """Its progress, and a page of its results. One that is not ready is `pending`."""
        places = range(offset, offset + limit)
        names = ["owner", "total", "done", *_OUTCOMES, *(f"r:{place}" for place in places)]
        found: Any = await dispatcher.client.hmget(batch_key(batch_id), names)
        owner, total, done, *rest = found
        if owner != caller(request).owner:
            kept = settings.record_seconds
            raise NotFoundError(
                f"There is no such batch. One is kept {kept} seconds after it ends."
            )
        finals = dict(zip(range(offset, int(total)), rest[len(_OUTCOMES) :], strict=False))
        asked = await _asked(dispatcher, batch_id, [p for p, final in finals.items() if not final])
        return BatchPage(
            id=batch_id,
            status="done" if done == total else "pending",
            total=total,
            done=done,
            counts={name: int(count or 0) for name, count in zip(_OUTCOMES, rest, strict=False)},
            results=[
                Result.model_validate_json(final)
                if final
                else Result(id=_job_id(batch_id, place), question=asked[place], status="pending")
                for place, final in finals.items()
            ],
            next=places.stop if places.stop < int(total) else None,
        )

    return router


def _job_id(batch_id: str, place: int) -> str:
    return f"{batch_id}{place:08x}"


def _jobs(batch: BatchRequest, key: Key, batch_id: str, deadline: float) -> Iterator[str]:
    defaults = batch.model_dump(exclude_unset=True, exclude={"questions", "timeout_ms"})
    handling = Handling(key_filter=key.filter)
    for place, row in enumerate(batch.questions):
        try:
            question = Question(**defaults | (row if isinstance(row, dict) else {"question": row}))
        except ValidationError as error:
            raise InputError(f"questions.{place}: {describe_invalid(error.errors())}") from None
        key.require("ask", question.collection)
        own = time.time() + question.timeout_ms / 1000 if question.timeout_ms else deadline
        job = Job.of(question, Envelope(id=_job_id(batch_id, place), deadline=own), handling)
        yield job.to_json()


async def _asked(dispatcher: Dispatcher, batch_id: str, places: list[int]) -> dict[int, str]:
    if not places:
        return {}
    jobs: Any = await dispatcher.client.hmget(batch_key(batch_id), [f"q:{p}" for p in places])
    questions = (Job.from_json(job).request.question for job in jobs)
    return dict(zip(places, questions, strict=True))

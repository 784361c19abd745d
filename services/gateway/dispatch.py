"""Sending work to the queues, and waiting for its outcome without a connection per waiter."""

import asyncio
import logging
import time
import uuid
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

import redis
from pydantic import BaseModel

from shared.answers import Question, Result
from shared.errors import NotFoundError, TimedOutError, error_for
from shared.job import Job
from shared.queues import broker
from shared.queues.messages import Call, Reply, send
from shared.queues.records import AsyncRecords
from shared.routing import STAGES
from shared.settings import Settings

log = logging.getLogger(__name__)

CALL_SECONDS = 120


class Dispatcher:
    def __init__(self, broker_url: str, settings: Settings) -> None:
        self._settings = settings
        self._client = broker.connect_async(broker_url)
        self._records = AsyncRecords(self._client, settings.record_seconds)
        self._app = broker.celery_app(broker_url)
        self._channel = f"{broker.PREFIX}replies:{uuid.uuid4().hex}"
        self._waiting: dict[str, asyncio.Future[str]] = {}

    @asynccontextmanager
    async def listening(self) -> AsyncIterator[None]:
        listener = asyncio.create_task(self._listen())
        try:
            yield
        finally:
            listener.cancel()
            await asyncio.gather(listener, return_exceptions=True)
            await self._client.aclose()

    async def submit(self, question: Question) -> Job:
        """Accept a question without waiting for its answer."""
        job = Job.accept(question, self._settings.timeout_ms)
        await self._records.accept(job)
        await self._send(STAGES[0], job)
        return job

    async def ask(self, question: Question) -> Result:
        job = Job.accept(question, self._settings.timeout_ms)
        await self._records.accept(job)
        outcome = await self._exchange(STAGES[0], job)
        return Result.model_validate_json(outcome) if outcome else await self._time_out(job)

    async def result(self, job_id: str) -> Result:
        accepted, final = await self._records.read(job_id)
        if final and accepted:
            return Result.model_validate_json(final)
        if not accepted:
            kept = self._settings.record_seconds
            raise NotFoundError(f"There is no such job. Answers are kept for {kept} seconds.")
        job = Job.model_validate_json(accepted)
        if time.time() > job.deadline:
            return await self._time_out(job)
        return Result(id=job.id, question=job.request.question, status="pending")

    async def call(self, service: str, request: BaseModel) -> dict[str, Any]:
        """A service's reply to a request that needs no other."""
        deadline = time.time() + CALL_SECONDS
        call = Call(id=uuid.uuid4().hex, deadline=deadline, request=request.model_dump_json())
        outcome = await self._exchange(service, call)
        await self._records.forget(call.id)
        if outcome is None:
            raise TimedOutError(
                f"{service} did not answer in {CALL_SECONDS} seconds. "
                "Check /readyz, then send the request again: repeating it is safe."
            )
        reply = Reply.model_validate_json(outcome)
        if reply.error:
            raise error_for(reply.error.status, reply.error.detail)
        return reply.body

    async def _exchange(self, queue: str, message: Job | Call) -> str | None:
        """The outcome, or None once the deadline has passed."""
        outcome = self._waiting[message.id] = asyncio.Future[str]()
        try:
            await self._send(queue, message)
            return await asyncio.wait_for(outcome, message.deadline - time.time())
        except TimeoutError:
            return None
        finally:
            del self._waiting[message.id]

    async def _send(self, queue: str, message: Job | Call) -> None:
        await asyncio.to_thread(send, self._app, queue, message, self._channel)

    async def _time_out(self, job: Job) -> Result:
        limit = job.request.timeout_ms or self._settings.timeout_ms
        error = TimedOutError(
            f"The question timed out after {limit:,} ms. Raise timeout_ms, or check /readyz."
        )
        outcome = job.fail(error).result().model_dump_json()
        final = await self._records.finish(job.id, outcome, self._channel, "failed")
        return Result.model_validate_json(final)

    async def _listen(self) -> None:
        while True:
            try:
                async with self._client.pubsub() as subscription:
                    await subscription.subscribe(self._channel)
                    while True:
                        await self._receive(await subscription.get_message(timeout=2))
            except (redis.RedisError, OSError) as error:
                log.warning("lost the broker, reconnecting: %s", error)
                await asyncio.sleep(1)

    async def _receive(self, message: dict[str, Any] | None) -> None:
        if message and message["type"] == "message":
            job_id, _, outcome = message["data"].partition(" ")
            self._wake(job_id, outcome)
            return
        # On subscribing, and in silence: an outcome may have been announced to nobody.
        for job_id in list(self._waiting):
            _, final = await self._records.read(job_id)
            if final:
                self._wake(job_id, final)

    def _wake(self, job_id: str, outcome: str) -> None:
        waiter = self._waiting.get(job_id)
        if waiter and not waiter.done():
            waiter.set_result(outcome)

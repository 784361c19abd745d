"""Sending work to a cell, and waiting for its outcome."""

import asyncio
import uuid
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

import redis
from pydantic import BaseModel

from services.gateway.dispatch import cell_work
from services.gateway.dispatch.asker import Asker
from services.gateway.dispatch.cell import Cell
from services.gateway.dispatch.cell_work import Progress
from services.gateway.dispatch.cells import CellAwayError, Cells
from services.gateway.dispatch.placing import Repeatable, place
from services.gateway.settings import GatewaySettings
from shared.contracts.errors import NotFoundError
from shared.contracts.job import Job
from shared.contracts.request import Question
from shared.observability.tracing import Tracer
from shared.plans.side_queues import REPORTS, side_queue_for
from shared.queues.messages import CALL_SECONDS
from shared.queues.versions import withdraw_versions


class Dispatcher:
    """Outcomes are handed on as the JSON that the worker wrote."""

    def __init__(self, cells: Cells, settings: GatewaySettings) -> None:
        self.cells = cells
        self.settings = settings
        self.tracer = Tracer("gateway", settings.otlp_endpoint)

    async def submit(self, question: Question, asker: Asker) -> str:
        """Accept a question without waiting for its answer, and give its job's id."""

        async def accept(cell: Cell, job: Job, asker: Asker, repeat: dict[str, str]) -> str:
            return (await cell_work.accept(cell, job, asker, repeat, waits=False))[0]

        return await self._place("submit", question, asker, accept, is_awaited_only=False)

    async def ask(self, question: Question, asker: Asker) -> str:
        route = "search" if asker.handling.is_search else "ask"
        return await self._place(route, question, asker, cell_work.answer, not asker.may_ask_again)

    async def progress(self, job_id: str, owner: str) -> Progress:
        found = await self.cells.find(job_id, lambda cell: cell_work.progress(cell, job_id, owner))
        if not found:
            kept = self.settings.record_seconds
            raise NotFoundError(f"There is no such job. Answers are kept for {kept} seconds.")
        return found

    async def call(
        self, service: str, request: BaseModel, seconds: float = CALL_SECONDS, overtime: int = 0
    ) -> dict[str, Any]:
        """Send a request to one service, outside the stages, and give its reply.

        It has `seconds` to reply, and `overtime` more if it has begun by then.
        """

        def call(cell: Cell) -> Awaitable[dict[str, Any]]:
            return cell_work.call(cell, service, request, seconds, overtime)

        if side_queue_for(request) in (None, REPORTS):
            return await self.cells.in_first(
                self.cells.for_service(service, uuid.uuid4().hex), call
            )
        # A collection's writes go to one cell, which keeps their order. None is sent twice.
        cell, *_ = self.cells.for_service(service, getattr(request, "collection", ""))
        try:
            return await self.cells.within(cell, call(cell))
        finally:
            await asyncio.gather(
                *(self._forget_answers(c) for c in self.cells.up() if c is not cell)
            )

    async def _forget_answers(self, cell: Cell) -> None:
        """Until its own indexer has seen the write, another cell must serve nothing cached."""
        with suppress(CellAwayError, redis.RedisError):
            await self.cells.within(cell, withdraw_versions(cell.scripts))

    async def _place(
        self,
        route: str,
        question: Question,
        asker: Asker,
        hand_over: Callable[[Cell, Job, Asker, dict[str, str]], Awaitable[str]],
        is_awaited_only: bool,
    ) -> str:
        settings = self.settings
        job = Job.accept(question, settings.timeout_ms, asker.handling)
        repeat = asker.idempotency("search" if asker.handling.is_search else "question", question)

        async def attempt(cell: Cell) -> str:
            job_id = cell.tagged(job.id)
            with self.tracer.span(route, asker.trace, job_id) as span:
                traced = job.with_envelope(id=job_id, trace=span.traceparent)
                return await hand_over(cell, traced, asker, repeat)

        cells = self.cells.for_question(
            question.question, question.timeout_ms or settings.timeout_ms
        )
        key = Repeatable.of(repeat, job.envelope.deadline + settings.record_seconds)
        return await place(self.cells, cells, attempt, key, is_awaited_only)

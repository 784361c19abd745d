"""What a gateway does in one cell: handing it a question or a call, and waiting for the outcome."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import redis
from pydantic import BaseModel

from services.gateway.dispatch.admission import FALLBACK_WARNING
from services.gateway.dispatch.asker import Asker, digest, reused_key
from services.gateway.dispatch.background_tasks import timed_out
from services.gateway.dispatch.broker_room import RESULT_BYTES
from services.gateway.dispatch.calls import await_reply
from services.gateway.dispatch.cell import Cell
from services.gateway.dispatch.listener import outcome_by
from shared.contracts.collections import GLOSSARY
from shared.contracts.errors import TimedOutError
from shared.contracts.job import Job
from shared.plans.side_queues import side_queue_for, size_of
from shared.plans.stages import STAGES
from shared.queues.keys import record_key
from shared.queues.messages import Call, reply_body
from shared.queues.tickets import ticket


@dataclass(frozen=True)
class Progress:
    """`trail` has a line for each turn taken: the stage, and its wait and run in milliseconds."""

    cell: Cell
    accepted: str | None
    final: str | None
    stage: str | None
    trail: str | None

    @property
    def turns(self) -> list[str]:
        return (self.trail or "").splitlines()


async def accept(
    cell: Cell, job: Job, asker: Asker, repeat: dict[str, str], waits: bool
) -> tuple[str, str | None]:
    """The id of the job that will answer, which may be an earlier one, and any outcome."""
    request, settings = job.request, cell.settings
    timeout_ms = request.timeout_ms or settings.timeout_ms
    can_hurry = not (request.is_hurried or job.handling.is_search)
    degraded = can_hurry and cell.admission.should_fall_back(timeout_ms)
    if degraded:
        job = job.but(request=request.but(mode="fast"))
        job = job.warn(FALLBACK_WARNING)
    identity = request.model_dump_json(exclude={"timeout_ms"}) + job.handling.model_dump_json()
    # At once, so that a burst of questions does not all choose the same cell.
    cell.admission.in_flight += 1
    verdict, job_id, cell.admission.in_flight, outcome = await cell.scripts(
        "accept",
        job.to_json(),
        id=job.id,
        owner=asker.owner,
        deadline=job.envelope.deadline,
        timeout_ms=timeout_ms,
        room=cell.admission.room(timeout_ms),
        is_full=not cell.room.take(RESULT_BYTES),
        ticket=ticket(job.id, 0, STAGES[0]),
        degraded=degraded,
        wants_answer=not (job.handling.is_search or asker.is_trying_out),
        keep=settings.record_seconds,
        channel=cell.listener.channel if waits else None,
        delivered=waits and not asker.may_ask_again,
        fingerprint=digest(identity) if request.cache else None,
        collection=request.collection,
        glossary=GLOSSARY,
        cache_seconds=settings.cache_seconds,
        cache_entries=settings.cache_entries,
        **repeat,
    )
    if verdict == "full":
        raise cell.room.refusal(RESULT_BYTES)
    if verdict == "refused":
        raise cell.admission.refusal(timeout_ms)
    if verdict == "conflict":
        raise reused_key()
    return job_id, outcome or None


async def answer(cell: Cell, job: Job, asker: Asker, repeat: dict[str, str]) -> str:
    with cell.listener.inbox(job.id) as inbox:
        job_id, outcome = await accept(cell, job, asker, repeat, waits=True)
        if outcome is None and job_id == job.id:
            outcome = await outcome_by(inbox, job.envelope.deadline)
        elif outcome is None:
            with cell.listener.inbox(job_id) as shared:
                await cell.listener.recheck([job_id])
                outcome = await outcome_by(shared, job.envelope.deadline)
    outcome = outcome or await time_out(cell, job.with_envelope(id=job_id))
    await cell.citations.note(asker.owner, job.request.collection, outcome)
    return outcome


async def progress(cell: Cell, job_id: str, owner: str, follow: bool = False) -> Progress | None:
    """None if there is no such job, or if it is another key's."""
    channel = cell.listener.channel if follow else None
    if not (parts := await cell.scripts("watch", id=job_id, owner=owner, channel=channel)):
        return None
    found = Progress(cell, *(part or None for part in parts))
    await cell.citations.note_job(owner, found.accepted, found.final)
    return found


async def time_out(cell: Cell, job: Job) -> str:
    failure = timed_out(job)
    standing = await cell.scripts("finish", failure, id=job.id, code=TimedOutError.status)
    return str(standing or failure)


async def call(
    cell: Cell, service: str, request: BaseModel, seconds: float, overtime: int
) -> dict[str, Any]:
    if (size := size_of(request)) and not cell.room.take(size):
        await cell.scripts("count", counter="refusals memory")
        raise cell.room.refusal(size)
    sent, queue = Call.of(request, seconds), side_queue_for(request) or service
    with cell.listener.inbox(sent.id) as inbox:
        await sent.send(cell.scripts, queue, cell.listener.channel, overtime)
        outcome = await await_reply(cell.scripts, inbox, service, sent, overtime)
    # The work is done, and the record would expire by itself.
    with suppress(redis.RedisError):
        await cell.client.delete(record_key(sent.id))
    return reply_body(service, outcome)

"""Waiting for a service's reply, and saying what became of a request that got none."""

import time

import redis

from services.gateway.dispatch.listener import Inbox, outcome_by
from shared.contracts.errors import AsklineError, TimedOutError, UnavailableError
from shared.queues.messages import CALL_SECONDS, Call
from shared.queues.scripts import Scripts

LOOK_EVERY_SECONDS = 5


async def await_reply(
    scripts: Scripts, inbox: Inbox, service: str, call: Call, overtime: float
) -> str:
    """A call has until its deadline to be begun, and then `overtime` more seconds to be done."""
    sent_at, look_at = time.time(), min(call.deadline, time.time() + LOOK_EVERY_SECONDS)
    while not (outcome := await outcome_by(inbox, look_at)):
        now = time.time()
        try:
            state, *final = await scripts(
                "check_call",
                id=call.id,
                is_due=now >= call.deadline,
                # However far off the deadline is, a service that is down is not waited for long.
                needs_worker=now - sent_at >= CALL_SECONDS,
            )
        except redis.RedisError:
            if now >= call.deadline + overtime:
                raise
            # The record, and the work, may well outlast a restart of the broker.
            look_at = now + LOOK_EVERY_SECONDS
            continue
        if state == "answered":
            return str(final[0])
        give_up_at = call.deadline + (overtime if state == "running" else 0)
        if state not in ("waiting", "running") or now >= give_up_at:
            raise _no_reply(service, state, round(now - sent_at))
        look_at = min(give_up_at, now + LOOK_EVERY_SECONDS)
    return outcome


def _no_reply(service: str, state: str, seconds: int) -> AsklineError:
    match state:
        case "running":
            return TimedOutError(
                f"{service} is still working on this request after {seconds} seconds, and will go "
                "on with it. Send it again later to learn the result: repeating it is safe."
            )
        case "busy":
            return TimedOutError(
                f"{service} was busy with other requests for {seconds} seconds, so this one was "
                "withdrawn and changed nothing. Send it again later."
            )
        case "down":
            return TimedOutError(
                f"{service} is not running, so after {seconds} seconds this request was withdrawn "
                "and changed nothing. Check /readyz, then send it again."
            )
        case "stopped":
            return UnavailableError(f"{service} stopped during this request. Send it again.")
        case _:
            return UnavailableError(
                "The broker lost this request. Send it again: repeating it is safe."
            )

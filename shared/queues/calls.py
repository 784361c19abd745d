"""Calling a service from a thread that can wait."""

import time
import uuid
from typing import Any

import redis
from pydantic import BaseModel

from shared.queues.keys import record_key
from shared.queues.messages import CALL_RECORD_SECONDS, Call, reply_body
from shared.queues.scripts import Scripts

_POLL_SECONDS = 0.01


def call(client: redis.Redis, service: str, request: BaseModel, seconds: float) -> dict[str, Any]:
    sent = Call(id=uuid.uuid4().hex, deadline=time.time() + seconds, request=request.model_dump())
    Scripts(client)(
        "call",
        sent.model_dump_json(),
        id=sent.id,
        stage=service,
        deadline=sent.deadline,
        keep=CALL_RECORD_SECONDS,
    )
    outcome: Any = None
    while outcome is None and time.time() < sent.deadline:
        time.sleep(_POLL_SECONDS)
        outcome = client.hget(record_key(sent.id), "final")
    if outcome:
        client.delete(record_key(sent.id))
    return reply_body(service, outcome)

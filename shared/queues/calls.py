"""Calling a service from a thread that can wait."""

import time
from typing import Any

import redis
from pydantic import BaseModel

from shared.queues.keys import record_key
from shared.queues.messages import Call, reply_body
from shared.queues.scripts import Scripts

_POLL_SECONDS = 0.01


def call(client: redis.Redis, service: str, request: BaseModel) -> dict[str, Any]:
    sent = Call.of(request)
    sent.send(Scripts(client), service)
    outcome: Any = None
    while outcome is None and time.time() < sent.deadline:
        time.sleep(_POLL_SECONDS)
        outcome = client.hget(record_key(sent.id), "final")
    if outcome:
        client.delete(record_key(sent.id))
    return reply_body(service, outcome)

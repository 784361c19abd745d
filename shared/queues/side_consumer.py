"""Consuming a side queue: each ticket is served in a fork, which gives its memory back."""

import json
import logging
import select
import signal
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import redis

from shared.queues.forks import Fork
from shared.queues.heartbeat import BEAT_SECONDS
from shared.queues.keys import queue_key
from shared.queues.scripts import Scripts

log = logging.getLogger(__name__)


class SideConsumer:
    """It renews its forks' leases itself, so one that is deep in native code keeps its request.

    Celery's pool would keep `at_once` processes, with all that they have grown to, while idle.
    """

    def __init__(
        self, client: redis.Redis, queue: str, at_once: int, serve: Callable[[str], None]
    ) -> None:
        self._client = client
        self._scripts = Scripts(client)
        self._queue = queue
        self._at_once = at_once
        self._serve = serve
        # The id of the request that each fork has in hand.
        self._serving: dict[Fork, str] = {}
        self._is_stopping = False

    def run(self) -> None:
        """Until SIGTERM, and then until the requests in hand are done."""
        signal.signal(signal.SIGTERM, self._stop)
        while self._serving or not self._is_stopping:
            try:
                if self._serving:
                    self._scripts("renew", ids=list(self._serving.values()))
                if self._is_stopping or len(self._serving) >= self._at_once:
                    select.select(list(self._serving), [], [], BEAT_SECONDS)
                elif ticket := self._next_ticket():
                    self._serving[Fork(partial(self._serve, ticket))] = ticket.split()[0]
            except redis.RedisError as error:
                log.debug("cannot reach the broker: %s", error)
                time.sleep(BEAT_SECONDS)
            self._forget_ended()

    def _next_ticket(self) -> str | None:
        popped: Any = self._client.brpop([queue_key(self._queue)], BEAT_SECONDS)
        if not popped:
            return None
        (ticket,), *_ = json.loads(json.loads(popped[1])["body"])
        return str(ticket)

    def _forget_ended(self) -> None:
        for fork in [fork for fork in self._serving if fork.status() is not None]:
            facts = {"job": self._serving.pop(fork), "status": fork.status()}
            if fork.status():
                log.error("a process of %s died", self._queue, extra={"facts": facts})

    def _stop(self, *_: object) -> None:
        self._is_stopping = True

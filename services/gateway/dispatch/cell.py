"""A gateway's connections to one cell, and what it knows of that cell's health and load."""

import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from enum import IntEnum

from services.gateway.access.citations import Citations
from services.gateway.dispatch.admission import Admission
from services.gateway.dispatch.background_tasks import background_tasks
from services.gateway.dispatch.broker_room import BrokerRoom
from services.gateway.dispatch.listener import Listener
from services.gateway.settings import GatewaySettings
from shared.observability.activity import Survey
from shared.plans.stages import STAGES
from shared.queues.broker import Broker
from shared.queues.scripts import Scripts

# The broker is asked each second.
SILENT_SECONDS = 3


class Health(IntEnum):
    AWAY = 0
    # Its broker answers.
    UP = 1
    # And every stage has a worker.
    READY = 2


class Cell:
    """`tag` begins the ids of its jobs. It is empty where there is only one cell."""

    def __init__(self, name: str, tag: str, broker: Broker, settings: GatewaySettings) -> None:
        self.name, self.tag, self.settings = name, tag, settings
        self.client, self.blocking_client = broker.async_client(), broker.client()
        self.scripts = Scripts(self.client)
        self.listener = Listener(self.client, broker.failovers)
        self.admission = Admission(settings)
        self.room = BrokerRoom(self.blocking_client)
        self.citations = Citations(self.scripts, self.client, settings)
        self.batch_backlog = 0
        self.idle_services: list[str] = []
        self._heard_at = time.monotonic()

    @property
    def health(self) -> Health:
        if time.monotonic() - self._heard_at > SILENT_SECONDS:
            return Health.AWAY
        return Health.UP if set(STAGES).intersection(self.idle_services) else Health.READY

    def note_silence(self) -> None:
        """Count the cell as away until its broker answers again."""
        self._heard_at = -SILENT_SECONDS

    def tagged(self, new_id: str) -> str:
        return self.tag + new_id[len(self.tag) :]

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        with background_tasks(self.blocking_client, self._learn):
            async with self.client, self.listener.running():
                yield

    def _learn(self, recent: Survey) -> None:
        self._heard_at = time.monotonic()
        self.idle_services, self.batch_backlog = recent.idle_stages, recent.batch_backlog
        self.admission.learn(recent)
        self.room.measure(recent)

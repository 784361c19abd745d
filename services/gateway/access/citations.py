"""The places in documents that each key has been shown, for `ASKLINE_PASSAGE_ACCESS=cited`."""

import json
from collections.abc import Iterator
from typing import Any

import redis.asyncio

from services.gateway.dispatch.asker import digest
from services.gateway.settings import GatewaySettings
from shared.contracts.collections import GLOSSARY
from shared.contracts.job import Job
from shared.queues.keys import PREFIX
from shared.queues.scripts import Scripts


class Citations:
    """A place is noted whenever a result is handed over, so a client need do nothing more."""

    def __init__(
        self, scripts: Scripts, client: redis.asyncio.Redis, settings: GatewaySettings
    ) -> None:
        self._scripts = scripts
        self._client = client
        self._seconds = settings.record_seconds
        self.are_required = settings.passage_access == "cited"

    async def note(self, owner: str, collection: str, outcome: str | None) -> None:
        if not (self.are_required and outcome):
            return
        result = json.loads(outcome)
        places = [
            {"key": _key(owner, name, place["document_id"]), "span": _span(place)}
            for name, place in _places(result, collection)
        ]
        if places:
            await self._scripts("cite", places=places, seconds=self._seconds)

    async def note_job(self, owner: str, accepted: str | None, outcome: str | None) -> None:
        if self.are_required and accepted and outcome:
            await self.note(owner, Job.from_json(accepted).request.collection, outcome)

    async def has(self, owner: str, collection: str, document_id: str, at: int) -> bool:
        spans: Any = await self._client.smembers(_key(owner, collection, document_id))
        return any(at in range(*map(int, span.split())) for span in spans)


def _places(result: dict[str, Any], collection: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """The result's passages and, unless the web answered, its evidence, with their collections."""
    stored = {"collection": collection, "glossary": GLOSSARY}.get(result.get("step") or "")
    for answer in result.get("answers", ()) if stored else ():
        yield from ((str(stored), evidence) for evidence in answer["evidence"])
    for passage in (*result.get("related", ()), *result.get("passages", ())):
        yield collection, passage


def _span(place: dict[str, Any]) -> str:
    return f"{place['start']} {place['end']}"


def _key(owner: str, collection: str, document_id: str) -> str:
    return f"{PREFIX}cited:{owner}:{collection}:{digest(document_id)}"

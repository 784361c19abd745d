"""The work of `askline mcp`: in this process, or through a gateway."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import TypeVar

from askline.client import GatewayClient
from askline.local.pipeline import Pipeline
from askline.settings import Settings
from shared.contracts.collections import CollectionList
from shared.contracts.request import Question
from shared.contracts.result import Result, SearchResult

T = TypeVar("T")

# An agent should hear the cause before its host gives up on the tool.
PATIENCE_SECONDS = 20
CALLS_AT_ONCE = 8


class _DataFolder:
    def __init__(self, settings: Settings) -> None:
        self._pipeline = Pipeline(settings)

    def ask(self, question: Question) -> Result:
        return self._pipeline.ask(question)

    def search(self, question: Question) -> SearchResult:
        return self._pipeline.search(question).search_result()

    def collections(self) -> CollectionList:
        from services.indexer.requests import list_collections

        return list_collections(self._pipeline.settings)


@dataclass(frozen=True)
class ThreadedBackend:
    """Works off the event loop, which must go on answering the host's pings."""

    source: _DataFolder | GatewayClient
    threads: ThreadPoolExecutor

    async def ask(self, question: Question) -> Result:
        return await self._run(lambda: self.source.ask(question))

    async def search(self, question: Question) -> SearchResult:
        return await self._run(lambda: self.source.search(question))

    async def collections(self) -> CollectionList:
        return await self._run(self.source.collections)

    def _run(self, work: Callable[[], T]) -> asyncio.Future[T]:
        return asyncio.wrap_future(self.threads.submit(work))


def backend_for(settings: Settings, url: str | None) -> ThreadedBackend:
    if url:
        client = GatewayClient(url, settings.api_key, PATIENCE_SECONDS)
        return ThreadedBackend(client, ThreadPoolExecutor(CALLS_AT_ONCE))
    # The stages are not written to be shared between threads.
    return ThreadedBackend(_DataFolder(settings), ThreadPoolExecutor(1))

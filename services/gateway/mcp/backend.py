"""The tools' work at a gateway: through the queues, with the request's key, as under /v1."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import redis
from fastapi import Request

from services.gateway.dispatch.dispatcher import Dispatcher
from services.gateway.problems import broker_trouble
from services.gateway.routes.collections import visible_collections
from services.gateway.routes.questions import asker
from shared.contracts.collections import CollectionList
from shared.contracts.errors import OverloadedError
from shared.contracts.request import Question, for_searching
from shared.contracts.result import Result, SearchResult


@dataclass(frozen=True)
class QueueBackend:
    dispatcher: Dispatcher
    request: Request

    async def ask(self, question: Question) -> Result:
        with _naming_the_broker():
            outcome = await self.dispatcher.ask(question, asker(self.request, question, None))
        return Result.model_validate_json(outcome)

    async def search(self, question: Question) -> SearchResult:
        searcher = asker(self.request, question, None, is_search=True)
        with _naming_the_broker():
            outcome = await self.dispatcher.ask(for_searching(question), searcher)
        return SearchResult.model_validate_json(outcome)

    async def collections(self) -> CollectionList:
        with _naming_the_broker():
            return await visible_collections(self.dispatcher, self.request)


@contextmanager
def _naming_the_broker() -> Iterator[None]:
    try:
        yield
    except redis.RedisError as error:
        raise OverloadedError(broker_trouble(error)) from None

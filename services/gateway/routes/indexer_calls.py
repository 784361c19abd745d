"""The one way from a route to the indexer, so that no request goes without its key's filter."""

from typing import Annotated, Any

from fastapi import Query, Request

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Dispatcher
from shared.contracts.indexer_requests import ForAKey
from shared.plans.stages import INDEXER

FilterParameter = Annotated[
    list[str] | None, Query(description="NAME=VALUE, or a JSON object as for /v1/ask. Repeatable.")
]


async def call_indexer(
    dispatcher: Dispatcher, request: Request, wanted: ForAKey, **limits: int
) -> dict[str, Any]:
    """`limits` are those of `Dispatcher.call`."""
    bound = wanted.model_copy(update={"key_filter": caller(request).filter})
    return await dispatcher.call(INDEXER, bound, **limits)

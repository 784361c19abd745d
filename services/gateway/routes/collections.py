"""Routes for collections."""

from typing import Any

from fastapi import APIRouter, Request

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Dispatcher
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import CollectionList, CollectionName, CollectionSummary
from shared.plans.stages import INDEXER


def collection_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections", tags=["documents"])

    @router.get("")
    async def collections(request: Request) -> CollectionList:
        """The collections that the key is for."""
        found = CollectionList.model_validate(
            await dispatcher.call(INDEXER, ask.ListCollections())
        ).collections
        return CollectionList(collections=[c for c in found if caller(request).sees(c.name)])

    @router.get("/{collection}", response_model=CollectionSummary)
    async def describe(request: Request, collection: CollectionName) -> Any:
        """A collection's size, and how much of it waits for annotation."""
        caller(request).require(None, collection)
        return await dispatcher.call(INDEXER, ask.Describe(collection=collection))

    return router

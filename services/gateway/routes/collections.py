"""Routes for collections."""

from typing import Any

from fastapi import APIRouter, Request

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Dispatcher
from services.gateway.routes.indexer_calls import call_indexer
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import CollectionList, CollectionName, CollectionSummary


async def visible_collections(dispatcher: Dispatcher, request: Request) -> CollectionList:
    key = caller(request)
    reply = await call_indexer(dispatcher, request, ask.ListCollections(named=key.collections))
    # During an upgrade, an indexer of Askline 0.1 ignores `named` and lists them all.
    found = CollectionList.model_validate(reply).collections
    return CollectionList(collections=[each for each in found if key.sees(each.name)])


def collection_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections", tags=["documents"])

    @router.get("")
    async def collections(request: Request) -> CollectionList:
        """The collections that the key is for."""
        return await visible_collections(dispatcher, request)

    @router.get("/{collection}", response_model=CollectionSummary)
    async def describe(request: Request, collection: CollectionName) -> Any:
        """A collection's size, how much of it waits for annotation, and its fields of metadata."""
        caller(request).require(None, collection)
        return await call_indexer(dispatcher, request, ask.Describe(collection=collection))

    return router

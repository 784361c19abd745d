"""Routes for documents. The indexer does the work, so the gateway needs no disk."""

from collections import Counter
from typing import Annotated, Any

from fastapi import APIRouter, Body, Query, Request
from pydantic import BeforeValidator

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Dispatcher
from services.gateway.routes.indexer_calls import FilterParameter, call_indexer
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import (
    Changes,
    CollectionName,
    Document,
    DocumentPage,
)
from shared.contracts.errors import InputError
from shared.contracts.filters import parse_filter
from shared.contracts.source_files import Part


def _as_list(body: Any) -> Any:
    """One document, or `{"documents": [...]}`, stands for a list."""
    return body.get("documents", [body]) if isinstance(body, dict) else body


def document_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections", tags=["documents"])

    @router.post("/{collection}/documents", response_model=Changes)
    async def add(
        request: Request,
        collection: CollectionName,
        documents: Annotated[list[Document], BeforeValidator(_as_list), Body()],
    ) -> Any:
        """Add or replace documents. They are stored and searchable when this returns."""
        caller(request).require("ingest", collection)
        distinct = {document.model_dump_json(): document.id for document in documents}
        for document_id, count in Counter(distinct.values()).most_common(1):
            if count > 1:
                raise InputError(f"The id {document_id!r} stands for {count} different documents.")
        return await call_indexer(
            dispatcher, request, ask.Put(collection=collection, parts=[Part(documents=documents)])
        )

    @router.get("/{collection}/documents", response_model=DocumentPage)
    async def page(
        request: Request,
        collection: CollectionName,
        after: str = "",
        limit: Annotated[int, Query(ge=1, le=1000)] = 100,
        filter: FilterParameter = None,
    ) -> Any:
        """List documents by id, a page at a time."""
        caller(request).require("ingest", collection)
        wanted = ask.ListDocuments(
            collection=collection, after=after, limit=limit, filter=parse_filter(filter or ())
        )
        return await call_indexer(dispatcher, request, wanted)

    @router.get("/{collection}/documents/{document_id:path}", response_model=Document)
    async def get(request: Request, collection: CollectionName, document_id: str) -> Any:
        """A document with its stored text, to which answers' offsets refer."""
        caller(request).require("ingest", collection)
        return await call_indexer(
            dispatcher, request, ask.Get(collection=collection, document_id=document_id)
        )

    @router.delete("/{collection}/documents/{document_id:path}", response_model=Changes)
    async def delete(request: Request, collection: CollectionName, document_id: str) -> Any:
        """Delete a document."""
        caller(request).require("ingest", collection)
        return await call_indexer(
            dispatcher, request, ask.Delete(collection=collection, document_id=document_id)
        )

    return router

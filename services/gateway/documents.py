"""Routes for documents. The indexer does the work, so the gateway needs no disk."""

from collections import Counter
from typing import Annotated, Any

from fastapi import APIRouter, Body, Query
from pydantic import BeforeValidator

from services.gateway.dispatch import Dispatcher
from shared.documents import (
    Changes,
    CollectionName,
    CollectionSummary,
    Document,
    DocumentPage,
    DocumentRequest,
)
from shared.errors import InputError
from shared.routing import INDEXER


def _as_list(body: Any) -> Any:
    """One document, or `{"documents": [...]}`, stands for a list."""
    return body.get("documents", [body]) if isinstance(body, dict) else body


def document_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections/{collection}", tags=["documents"])

    async def call(**fields: Any) -> Any:
        return await dispatcher.call(INDEXER, DocumentRequest(**fields))

    @router.get("", response_model=CollectionSummary)
    async def describe(collection: CollectionName) -> Any:
        """A collection's size, and how much of it waits for annotation."""
        return await call(action="describe", collection=collection)

    @router.post("/documents", response_model=Changes)
    async def add(
        collection: CollectionName,
        documents: Annotated[list[Document], BeforeValidator(_as_list), Body()],
    ) -> Any:
        """Add or replace documents. They are searchable when this returns."""
        for document_id, count in Counter(d.id for d in set(documents)).most_common(1):
            if count > 1:
                raise InputError(f"The id {document_id!r} stands for {count} different documents.")
        return await call(action="put", collection=collection, documents=documents)

    @router.get("/documents", response_model=DocumentPage)
    async def page(
        collection: CollectionName,
        after: str = "",
        limit: Annotated[int, Query(ge=1, le=1000)] = 100,
    ) -> Any:
        """List documents by id, a page at a time."""
        return await call(action="list", collection=collection, document_id=after, limit=limit)

    @router.get("/documents/{document_id:path}", response_model=Document)
    async def get(collection: CollectionName, document_id: str) -> Any:
        """A document with its stored text, to which answers' offsets refer."""
        return await call(action="get", collection=collection, document_id=document_id)

    @router.delete("/documents/{document_id:path}", response_model=Changes)
    async def delete(collection: CollectionName, document_id: str) -> Any:
        """Delete a document."""
        return await call(action="delete", collection=collection, document_id=document_id)

    return router

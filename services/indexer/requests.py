"""The document requests that the gateway sends to the indexer."""

from contextlib import closing
from pathlib import Path

from pydantic import BaseModel

from services.indexer.store import DocumentStore
from services.indexer.writer import delete_documents, put_documents, require_document
from shared.documents import CollectionSummary, DocumentRequest
from shared.index.layout import CollectionFolder
from shared.index.search import Collections


def serve(home: Path, request: DocumentRequest) -> BaseModel:
    folder = CollectionFolder(home, request.collection)
    if request.action == "put":
        return put_documents(folder, request.documents)
    if request.action == "delete":
        return delete_documents(folder, [request.document_id])
    folder.require()
    with closing(DocumentStore(folder.documents)) as store:
        if request.action == "get":
            return require_document(folder, store, request.document_id)
        if request.action == "describe":
            index = Collections(home).view(folder.name)
            return CollectionSummary(
                name=folder.name,
                documents=store.count(),
                passages=index.size,
                unannotated=index.count_unannotated(),
            )
        return store.page(request.document_id, request.limit)

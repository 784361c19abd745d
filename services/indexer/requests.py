"""Serving the requests that reach the indexer's queue."""

from contextlib import closing
from pathlib import Path

from pydantic import BaseModel

from services.indexer.commits import read_chunk, read_commit
from services.indexer.store import DocumentStore
from services.indexer.writer import delete_documents, put_documents, require_document
from shared import indexer_requests as ask
from shared.documents import CollectionList, CollectionSummary
from shared.index.layout import CollectionFolder, collection_names
from shared.index.search import Collections

WRITES = (ask.Put, ask.Delete)


def serve(home: Path, received: ask.IndexerRequest) -> BaseModel:
    request = received.root
    if isinstance(request, ask.ListCollections):
        return list_collections(home)
    folder = CollectionFolder(home, request.collection)
    match request:
        case ask.Put():
            return put_documents(folder, request.documents)
        case ask.Delete():
            return delete_documents(folder, [request.document_id])
        case ask.GetCommit():
            return read_commit(folder)
        case ask.GetChunk():
            return read_chunk(folder, request.file, request.offset)
        case ask.Describe():
            return describe(folder)
    folder.require()
    with closing(DocumentStore(folder.documents)) as store:
        if isinstance(request, ask.Get):
            return require_document(folder, store, request.document_id)
        return store.page(request.after, request.limit)


def list_collections(home: Path) -> CollectionList:
    folders = (CollectionFolder(home, name) for name in collection_names(home))
    return CollectionList(collections=list(map(describe, folders)))


def describe(folder: CollectionFolder) -> CollectionSummary:
    index = Collections(folder.home).view(folder.name)
    with closing(DocumentStore(folder.documents)) as store:
        return CollectionSummary(
            name=folder.name,
            documents=store.count(),
            passages=index.size,
            unannotated=index.count_unannotated(),
        )

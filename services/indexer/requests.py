"""Serving the requests that reach the indexer's queue."""

import unicodedata
from base64 import b64decode
from contextlib import closing
from functools import partial
from io import BytesIO
from pathlib import Path

from pydantic import BaseModel

from services.indexer import writer
from services.indexer.commits import read_chunk, read_commit
from services.indexer.document_store import DocumentStore
from services.indexer.excerpts import passage_at, sample_sentences
from services.indexer.formats.opening import open_content
from services.indexer.intake import Intake
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import CollectionList, CollectionSummary
from shared.contracts.errors import InputError
from shared.contracts.source_files import IngestReport
from shared.search.collection_folder import CollectionFolder, collection_names
from shared.search.tantivy.index import Collections

WRITES = (ask.Put, ask.Delete, ask.Upload, ask.Prune)
UPLOADS = "upload"


def serve(home: Path, received: ask.IndexerRequest) -> BaseModel:
    request = received.root
    if isinstance(request, ask.ListCollections):
        return list_collections(home)
    folder = CollectionFolder(home, request.collection)
    match request:
        case ask.Put():
            return writer.put_parts(folder, request.parts)
        case ask.Delete():
            return writer.delete_documents(folder, [request.document_id])
        case ask.Upload():
            return _take_upload(folder, request)
        case ask.Prune():
            return writer.prune(folder, request.pruning)
        case ask.ListFiles():
            return writer.known_files(folder, request.origin)
        case ask.GetCommit():
            return read_commit(folder)
        case ask.GetChunk():
            return read_chunk(folder, request.file, request.offset)
        case ask.GetPassage():
            return passage_at(folder, request.document_id, request.at)
        case ask.Describe():
            return describe(folder)
    folder.require()
    with closing(DocumentStore(folder.documents)) as store:
        match request:
            case ask.Get():
                return writer.require_document(folder, store, request.document_id)
            case ask.Sample():
                return ask.Sentences(sentences=sample_sentences(store))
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


def _take_upload(folder: CollectionFolder, upload: ask.Upload) -> IngestReport:
    names = [unicodedata.normalize("NFC", file.name) for file in upload.files]
    if len(set(names)) < len(names):
        raise InputError("Two of the files have the same name, which is their id.")
    intake = Intake(partial(writer.put_parts, folder), upload.options.prefix_ids)
    known = writer.known_files(folder, UPLOADS).digests
    for name, file in zip(names, upload.files, strict=True):
        opened = open_content(name, BytesIO(b64decode(file.base64)), upload.options.reading())
        intake.take(opened, UPLOADS, name, name, known, is_named=True)
    return intake.finish()

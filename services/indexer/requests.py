"""Serving the requests that reach the indexer's queues."""

import unicodedata
from base64 import b64decode
from contextlib import AbstractContextManager
from functools import partial
from io import BytesIO

from pydantic import BaseModel

from services.indexer import writer
from services.indexer.collection import StoredCollection
from services.indexer.commits import read_chunk, read_commit
from services.indexer.excerpts import passage_at
from services.indexer.formats.files import File, ReadOptions
from services.indexer.formats.opening import open_content
from services.indexer.intake import Intake
from services.indexer.reading_limit import within
from services.indexer.sampling import sample_passages
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import CollectionList, CollectionSummary
from shared.contracts.errors import InputError
from shared.contracts.source_files import IngestReport
from shared.contracts.suggestions import SampledPassages
from shared.search.lookups import count_unannotated, count_unembedded
from shared.search.stores import open_store
from shared.settings import DataSettings

WRITES = (ask.Put, ask.Delete, ask.Upload, ask.Prune)
UPLOADS = "upload"


def serve(settings: DataSettings, received: ask.IndexerRequest) -> BaseModel:
    request = received.root
    if isinstance(request, ask.ListCollections):
        return list_collections(settings)
    collection = StoredCollection(settings, request.collection)
    match request:
        case ask.Put():
            return writer.put_parts(collection, request.parts)
        case ask.Delete():
            return writer.delete_documents(collection, [request.document_id])
        case ask.Upload():
            return _take_upload(collection, request)
        case ask.Prune():
            return writer.prune(collection, request.pruning)
        case ask.ListFiles():
            return writer.known_files(collection, request.origin)
        case ask.GetCommit():
            return read_commit(collection)
        case ask.GetChunk():
            return read_chunk(collection.folder, request.file, request.offset)
        case ask.GetPassage():
            return passage_at(collection.index(), request.document_id, request.at)
        case ask.Describe():
            return describe(collection)
        case ask.Get():
            with collection.documents() as store:
                return writer.require_document(collection, store, request.document_id)
        case ask.Sample():
            with collection.documents() as store:
                return SampledPassages(passages=sample_passages(store, collection.index()))
        case ask.ListDocuments():
            with collection.documents() as store:
                return store.page(request.after, request.limit)


def list_collections(settings: DataSettings) -> CollectionList:
    stored = (StoredCollection(settings, name) for name in open_store(settings).names())
    return CollectionList(collections=list(map(describe, stored)))


def describe(collection: StoredCollection) -> CollectionSummary:
    index = collection.index()
    with collection.documents() as store:
        return CollectionSummary(
            name=collection.name,
            documents=store.count(),
            passages=index.size,
            unannotated=count_unannotated(index),
            unembedded=count_unembedded(index),
        )


def _take_upload(collection: StoredCollection, upload: ask.Upload) -> IngestReport:
    names = [unicodedata.normalize("NFC", file.name) for file in upload.files]
    if len(set(names)) < len(names):
        raise InputError("Two of the files have the same name, which is their id.")
    intake = Intake(partial(writer.put_parts, collection), upload.options.prefix_ids)
    read_options = _read_options(upload.options)
    known = writer.known_files(collection, UPLOADS).digests
    for name, file in zip(names, upload.files, strict=True):
        opened: AbstractContextManager[File] = open_content(
            name, BytesIO(b64decode(file.base64)), read_options
        )
        if upload.limit:
            opened = within(upload.limit, name, opened)
        intake.take(opened, UPLOADS, name, name, known, is_named=True)
    return intake.finish()


def _read_options(given: ask.UploadOptions) -> ReadOptions:
    chosen = {n.removesuffix("_column"): v for n, v in given if n.endswith("_column") and v}
    return ReadOptions(given.encoding, given.sheet, chosen)

"""Routes for files: uploads, and what `askline ingest --url` needs to keep a folder in step."""

import asyncio
import re
import time
from base64 import b64encode
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, UploadFile
from pydantic import BaseModel

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Dispatcher
from services.gateway.routes.indexer_calls import call_indexer
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import Changes, CollectionName
from shared.contracts.errors import InputError
from shared.contracts.source_files import IngestReport, KnownFiles, Origin, Part, Pruning

# Files that were read in time are stored however long that takes. The gateway waits this long.
STORING_SECONDS = 600

_FLAG = re.compile(r"--(encoding|sheet|prefix-ids|[a-z]+-column)\b")


class Parts(BaseModel):
    parts: list[Part]


def file_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections/{collection}", tags=["files"])

    @router.post("/files")
    async def upload(
        request: Request,
        collection: CollectionName,
        file: list[UploadFile],
        options: Annotated[ask.UploadOptions, Query()],
    ) -> IngestReport:
        """Ingest files; each one's name is its id. If none can be read, the answer is 422."""
        caller(request).require("ingest", collection)
        files = [await asyncio.to_thread(_packed, each) for each in file]
        seconds = dispatcher.settings.upload_seconds
        limit = ask.ReadingLimit(seconds=seconds, deadline=time.time() + seconds)
        sent = ask.Upload(collection=collection, files=files, options=options, limit=limit)
        reply = await call_indexer(
            dispatcher, request, sent, seconds=seconds, overtime=STORING_SECONDS
        )
        report = IngestReport.model_validate(reply)
        for each in report.files:
            each.detail = each.detail and _as_parameters(each.detail)
            each.notes = list(map(_as_parameters, each.notes))
        if all(each.detail for each in report.files):
            raise InputError(" ".join(f"{each.name}: {each.detail}" for each in report.files[:20]))
        return report

    @router.get("/sources", response_model=KnownFiles)
    async def known_files(request: Request, collection: CollectionName, origin: Origin) -> Any:
        """The files from an origin that need not be sent again if they are unchanged."""
        caller(request).require("ingest", collection)
        return await call_indexer(
            dispatcher, request, ask.ListFiles(collection=collection, origin=origin)
        )

    @router.post("/sources", response_model=Changes)
    async def put_parts(request: Request, collection: CollectionName, body: Parts) -> Any:
        """Add or replace documents, noting the files that they came from."""
        caller(request).require("ingest", collection)
        return await call_indexer(
            dispatcher, request, ask.Put(collection=collection, parts=body.parts)
        )

    @router.post("/prune", response_model=Changes)
    async def prune(request: Request, collection: CollectionName, pruning: Pruning) -> Any:
        """Delete the documents that came from an origin and are no longer in it."""
        caller(request).require("ingest", collection)
        return await call_indexer(
            dispatcher, request, ask.Prune(collection=collection, pruning=pruning)
        )

    return router


def _packed(upload: UploadFile) -> ask.UploadedFile:
    name = (upload.filename or "").encode(errors="replace").decode()
    if not 0 < len(name) <= 1000:
        raise InputError("Each file needs a name, of up to 1,000 characters.")
    return ask.UploadedFile(name=name, base64=b64encode(upload.file.read()).decode())


def _as_parameters(message: str) -> str:
    """Rewrite the flags that a reader's message names, such as --text-column, as parameters."""
    return _FLAG.sub(lambda flag: flag[1].replace("-", "_"), message)

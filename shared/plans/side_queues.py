"""The indexer's side queues, which keep slow requests from holding up its own queue of reads."""

from pydantic import BaseModel

from shared.contracts import indexer_requests as ask
from shared.plans.stages import INDEXER

WRITES = f"{INDEXER}:writes"
SMALL_UPLOADS, LARGE_UPLOADS = f"{INDEXER}:small_uploads", f"{INDEXER}:large_uploads"
REPORTS = f"{INDEXER}:reports"
# How many of a queue's requests are served at once. Writes go one by one, so that one whose caller
# has given up cannot land after a newer one. Memory is what bounds the large uploads.
SIDE_QUEUES = {WRITES: 1, SMALL_UPLOADS: 4, LARGE_UPLOADS: 2, REPORTS: 1}
SMALL_UPLOAD_BYTES = 1_000_000


def side_queue_for(request: BaseModel) -> str | None:
    """None for a request that is quick, and needs no collection's lock."""
    match request:
        case ask.Upload():
            size = sum(len(file.base64) for file in request.files) * 3 // 4
            return SMALL_UPLOADS if size <= SMALL_UPLOAD_BYTES else LARGE_UPLOADS
        # Listing the files first indexes whatever an interrupted writer left.
        case ask.Put() | ask.Delete() | ask.Prune() | ask.ListFiles():
            return WRITES
        case ask.GroupUnanswered():
            return REPORTS
        case _:
            return None

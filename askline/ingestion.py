"""Streaming documents into a collection, a batch at a time."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from services.indexer.writer import put_documents
from shared.documents import Changes, Document
from shared.index.layout import CollectionFolder

if TYPE_CHECKING:
    from askline.client import GatewayClient

# Memory follows the batch, not the input. Between batches other writers get their turn.
BATCH_CHARACTERS = 4_000_000
_OVERHEAD_CHARACTERS = 100


def ingest_documents(
    documents: Iterable[Document],
    home: Path,
    collection: str,
    client: "GatewayClient | None" = None,
) -> Changes:
    """Write to the data folder or, given a client, through its gateway."""
    folder = CollectionFolder(home, collection)
    put: Callable[[list[Document]], Changes] = partial(put_documents, folder)
    if client:
        put = partial(client.put, collection)
    return sum(map(put, _batches(documents)), Changes())


def _batches(documents: Iterable[Document]) -> Iterator[list[Document]]:
    batch: list[Document] = []
    size = 0
    for document in documents:
        length = len(document.text) + len(document.title) + _OVERHEAD_CHARACTERS
        if batch and size + length > BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
        batch.append(document)
        size += length
    yield batch

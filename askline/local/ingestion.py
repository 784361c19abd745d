"""Getting files and documents into a collection: in the data folder, or through a gateway."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from askline.local.folders import Listing
from askline.output.progress import progress
from services.indexer import writer
from services.indexer.collection import StoredCollection
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.opening import open_path
from services.indexer.intake import Batcher, Intake
from shared.contracts.collections import Changes, Document
from shared.contracts.source_files import FileReport, IngestReport, KnownFiles, Part, Pruning
from shared.settings import DataSettings


class Destination(Protocol):
    def put_parts(self, collection: str, parts: Sequence[Part]) -> Changes: ...

    def known_files(self, collection: str, origin: str) -> KnownFiles: ...

    def prune(self, collection: str, pruning: Pruning) -> Changes: ...


class DataFolder:
    def __init__(self, settings: DataSettings) -> None:
        self._settings = settings

    def put_parts(self, collection: str, parts: Sequence[Part]) -> Changes:
        return writer.put_parts(StoredCollection(self._settings, collection), parts)

    def known_files(self, collection: str, origin: str) -> KnownFiles:
        return writer.known_files(StoredCollection(self._settings, collection), origin)

    def prune(self, collection: str, pruning: Pruning) -> Changes:
        return writer.prune(StoredCollection(self._settings, collection), pruning)


def ingest_documents(
    documents: Iterable[Document], destination: DataSettings | Destination, collection: str
) -> Changes:
    """The collection is made even if there are none."""
    target = DataFolder(destination) if isinstance(destination, DataSettings) else destination
    target.put_parts(collection, [])
    batcher = Batcher(lambda parts: target.put_parts(collection, parts))
    batcher.add(documents)
    batcher.flush()
    return batcher.changes


def ingest_files(
    listings: Sequence[Listing],
    destination: Destination,
    collection: str,
    read_options: ReadOptions,
    prefix_ids: bool,
    prune: bool,
) -> IngestReport:
    with progress("Ingesting files", sum(len(listing.files) for listing in listings)) as meter:
        intake = Intake(
            lambda parts: destination.put_parts(collection, parts),
            prefix_ids,
            lambda count: meter.also(count, "documents"),
        )
        for listing in listings:
            known = destination.known_files(collection, listing.origin).digests
            for name, path in listing.files.items():
                opened = open_path(path, read_options)
                intake.take(opened, listing.origin, name, str(path), known, not listing.is_folder)
                meter.advance()
        report = intake.finish()
    for listing in listings:
        # What could not be listed may well still be there.
        unpruned = f" Nothing was pruned from {listing.origin}." * prune
        report.files += [
            FileReport(name=str(path), status="failed", detail=reason + unpruned)
            for path, reason in listing.unreadable.items()
        ]
        report.files += [
            FileReport(
                name=str(path), status="skipped", detail="it is hidden, or was read already."
            )
            for path in listing.hidden
        ]
        if prune and not listing.unreadable:
            pruning = Pruning(origin=listing.origin, keep=intake.kept.get(listing.origin, {}))
            report.deleted += destination.prune(collection, pruning).deleted
    for file in report.files:
        file.name = file.name.encode(errors="replace").decode()
    return report

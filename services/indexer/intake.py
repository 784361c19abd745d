"""Taking files in: each is read whole before any of it is stored, and each is reported."""

import hashlib
import logging
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import IO

from services.indexer.formats.documents import file_documents, is_one_document, why_unreadable
from services.indexer.formats.files import File, FileError, ReadOptions
from services.indexer.formats.opening import stem_of
from services.indexer.formats.pdf.tesseract import is_installed
from shared.contracts.collections import Changes, Document
from shared.contracts.errors import AsklineError, TooLargeError
from shared.contracts.metadata import TYPE
from shared.contracts.source_files import FileReport, IngestReport, Part, Source

log = logging.getLogger(__name__)

# Memory follows the batch, not the input. Between batches other writers get their turn.
BATCH_CHARACTERS = 4_000_000
# About what a document or a block takes in JSON, apart from its text.
_OVERHEAD_CHARACTERS = 100
# Part of every digest: raise it when a reader changes, so that files are read again.
READERS_VERSION = 5

Put = Callable[[Sequence[Part]], Changes]


class Batcher:
    """Gathers documents, and hands them to `put` a batch at a time."""

    def __init__(self, put: Put, on_documents: Callable[[int], None] = lambda _: None) -> None:
        self._put = put
        self._on_documents = on_documents
        self._parts: list[Part] = []
        self._size = 0
        self.changes = Changes()

    def add(self, documents: Iterable[Document], source: Source | None = None) -> None:
        for document in documents:
            length = len(document.text) + len(document.title) + _OVERHEAD_CHARACTERS
            length += _OVERHEAD_CHARACTERS * len(document.blocks or ())
            length += len(str(document.metadata))
            if self._parts and self._size + length > BATCH_CHARACTERS:
                self.flush()
            if not self._parts or self._parts[-1].source is not source:
                self._parts.append(Part(source=source, documents=[]))
            self._parts[-1].documents.append(document)
            self._size += length

    def flush(self) -> None:
        parts, self._parts, self._size = self._parts, [], 0
        if parts:
            self.changes += self._put(parts)
            self._on_documents(sum(len(part.documents) for part in parts))


class Intake:
    """`kept` has, for each origin, what pruning must leave."""

    def __init__(
        self, put: Put, prefix_ids: bool, on_documents: Callable[[int], None] = lambda _: None
    ) -> None:
        self._put = put
        self._batcher = Batcher(self._put_or_report, on_documents)
        self._prefix_ids = prefix_ids
        self._reports: dict[tuple[str, str], FileReport] = {}
        # Each id's file, and the hash of its document.
        self._claims: dict[str, tuple[str, int | None]] = {}
        self.kept: dict[str, dict[str, str | None]] = {}

    @property
    def reports(self) -> list[FileReport]:
        return list(self._reports.values())

    def take(
        self,
        opened: AbstractContextManager[File],
        origin: str,
        name: str,
        shown: str,
        known: Mapping[str, str],
        is_named: bool,
        url: str | None = None,
    ) -> FileReport:
        """A file of an unknown type is skipped, unless it `is_named` by itself.

        `url` is where it was downloaded from.
        """
        report = self._reports[origin, name] = FileReport(name=shown, status="ingested")
        kept = self.kept.setdefault(origin, {})
        kept[name] = None
        with tempfile.SpooledTemporaryFile(BATCH_CHARACTERS) as spool:
            try:
                with opened as file:
                    if reason := why_unreadable(file):
                        report.status = "failed" if is_named else "skipped"
                        report.detail = reason
                        return report
                    source = Source(origin=origin, name=name, digest=self._digest(file, url))
                    is_stored = known.get(name) == source.digest and is_one_document(file)
                    if is_stored and name not in self._claims:
                        self._claims[name] = shown, None
                        report.status, report.documents = "unchanged", 1
                    else:
                        report.documents = self._check(file, name, shown, url, spool)
                    report.notes = file.notes
            except FileError as error:
                report.status, report.detail = "failed", error.reason
                return report
            except OSError as error:
                report.status, report.detail = "failed", f"it cannot be read: {error.strerror}."
                return report
            except AsklineError:
                raise
            except Exception as error:
                # A reader's own fault must not cost the other files.
                log.exception("a reader failed on %r", shown)
                report.status = "failed"
                report.detail = f"Askline's reader failed on it with {type(error).__name__}."
                return report
            kept[name] = source.digest
            if not report.documents:
                report.status, report.detail = "skipped", "it has no text."
            self._batcher.add(_unspooled(spool), source)
        return report

    def record(self, origin: str, name: str, report: FileReport, digest: str | None) -> None:
        """Account for a file that was not opened."""
        self._reports[origin, name] = report
        self.kept.setdefault(origin, {})[name] = digest

    def finish(self) -> IngestReport:
        self._batcher.flush()
        files = self.reports
        unread = Changes(unchanged=sum(f.documents for f in files if f.status == "unchanged"))
        return IngestReport(**dict(self._batcher.changes + unread), files=files)

    def _digest(self, file: File, url: str | None) -> str:
        how = reading_of(file.read_options, self._prefix_ids)
        if url:
            how += f" {url} {file.name}"
        digest = hashlib.sha256(how.encode())
        for block in file.blocks():
            digest.update(block)
        return digest.hexdigest()[:32]

    def _check(self, file: File, name: str, shown: str, url: str | None, spool: IO[bytes]) -> int:
        """Read the file to its end, setting its documents aside. Gives their number."""
        own: dict[str, tuple[str, int | None]] = {}
        lines: set[int] = set()
        for place, document in file_documents(file, name, self._prefix_ids):
            if url:
                document = _downloaded(document, file, url)
            line = document.model_dump_json(exclude_defaults=True)
            # A table may repeat a document beside each of its questions or labels.
            bare = line
            if document.metadata:
                bare = document.model_dump_json(exclude_defaults=True, exclude={"metadata"})
            claim = shown, hash(bare)
            first = own.get(document.id) or self._claims.get(document.id) or claim
            if first[1] != claim[1]:
                raise file.error(_clash(document.id, first[0], shown, is_row=bool(place)), place)
            if document.id not in own:
                own[document.id] = claim
                spool.write(line.encode() + b"\n")
                lines.add(hash(line))
            elif hash(line) not in lines:
                file.note(
                    "some rows repeat a document with other metadata. The first one's is kept."
                )
        self._claims |= own
        return len(own)

    def _put_or_report(self, parts: Sequence[Part]) -> Changes:
        """Through a gateway, one very long document can be over the limit on a body."""
        try:
            return self._put(parts)
        except TooLargeError as error:
            for source in filter(None, (part.source for part in parts)):
                report = self._reports[source.origin, source.name]
                report.status, report.detail = "failed", str(error)
                self.kept[source.origin][source.name] = None
            return Changes()


def reading_of(read_options: ReadOptions, prefix_ids: bool) -> str:
    """All that decides, besides its content, which documents a file gives."""
    # Stored digests were made of exactly this wording: another would have every file reread.
    options = ", ".join(f"{name}={value!r}" for name, value in vars(read_options).items())
    # So that scanned pages are read once there is a program for them.
    tools = " with Tesseract" if is_installed() else ""
    return f"({READERS_VERSION}, Reading({options}), {prefix_ids}){tools}"


def _downloaded(document: Document, file: File, url: str) -> Document:
    """A document with no title is named after its id, which here is an escaped address."""
    title = stem_of(file.name) if document.title == stem_of(document.id) else document.title
    # An address need not say what it serves.
    metadata = {TYPE: file.kind.removeprefix(".")} | document.metadata
    changes = {"title": title, "url": document.url or url, "metadata": metadata}
    return document.model_copy(update=changes)


def _clash(document_id: str, other: str, shown: str, is_row: bool) -> str:
    cause = f"the id {document_id!r} is also that of a different document"
    if other == shown:
        return f"{cause}. Give each its own, or choose another --id-column."
    remedy = "--prefix-ids keeps files' rows apart." if is_row else "Name a folder that holds both."
    return f"{cause}, in {other}. {remedy}"


def _unspooled(spool: IO[bytes]) -> Iterator[Document]:
    spool.seek(0)
    return map(Document.model_validate_json, spool)

"""A file as documents: one for most types, and one a row for those that have rows."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from io import BytesIO
from pathlib import Path

from services.indexer.formats.decoding import tidy
from services.indexer.formats.field_reading import front_matter_fields, usable_fields
from services.indexer.formats.file_types import (
    Bundle,
    Envelope,
    NotRead,
    RowFile,
    WholeFile,
    type_of,
)
from services.indexer.formats.files import Content, File, FileError, ReadOptions
from services.indexer.formats.mail.message import Attachment
from services.indexer.formats.opening import check_expansion, open_content, open_path, stem_of
from services.indexer.formats.rows import TEXT_HEADINGS, as_model
from services.indexer.formats.tables.columns import Layout, Row
from shared.contracts.collections import Document
from shared.contracts.metadata import TYPE

LAYOUT = Layout(
    {
        "text": TEXT_HEADINGS,
        "id": ("id", "_id", "doc_id", "docid", "docno", "document_id"),
        "title": ("title", "headline"),
        "url": ("url", "link"),
    },
    takes_records=True,
)
# How deep messages may be attached to messages.
MAX_ENCLOSURES = 5


def why_unreadable(file: File) -> str | None:
    """None for a type that Askline reads."""
    if not isinstance(file_type := type_of(file), NotRead):
        return None
    kind = f"{file.kind} files" if file.kind else "files without an extension"
    return f"Askline does not read {file_type.what or kind}. {file_type.advice}".strip()


def is_one_document(file: File) -> bool:
    """If not, one stored document does not show that the file's others are stored too."""
    return isinstance(type_of(file), WholeFile)


def file_documents(
    file: File, file_id: str, prefix_ids: bool = False, depth: int = 0
) -> Iterator[tuple[str, Document]]:
    """Each with its place in the file. A row without an id gets the file's, `#` and its number."""
    match type_of(file):
        case WholeFile(read):
            yield from _whole(file, file_id, read(file) if file.size else Content("", ""))
        case Envelope(open_envelope):
            content, attachments = open_envelope(file)
            yield from _whole(file, file_id, content)
            yield from _attached(file, file_id, attachments, depth + 1)
        case RowFile(read_rows, is_table):
            rows = read_rows(file, LAYOUT)
            yield from _each_row(
                file, file_id, map(_filled, rows) if is_table else rows, prefix_ids
            )
        case Bundle(read_all):
            yield from _each_row(file, file_id, read_all(file), prefix_ids)
        case NotRead():
            raise file.error(str(why_unreadable(file)))


def _filled(row: Row) -> Row:
    place, cells = row
    return place, {name: cell for name, cell in cells.items() if cell}


def _each_row(
    file: File, file_id: str, rows: Iterable[Row], prefix_ids: bool
) -> Iterator[tuple[str, Document]]:
    empty = []
    for number, (place, row) in enumerate(rows, 1):
        if row.get("text") is None:
            empty.append(place)
            continue
        own = row.get("id")
        if own is None or prefix_ids:
            row["id"] = f"{file_id}#{number if own is None else own}"
        row["metadata"] = usable_fields(file, row.get("metadata", {}))
        yield place, as_model(file, Document, place, row)
    if empty:
        file.note(f"rows with no text were left out: {len(empty):,}, from {empty[0]} on.")


def read_documents(*paths: Path) -> Iterator[Document]:
    """For files that are known to be sound."""
    for path in paths:
        with open_path(path, ReadOptions()) as file:
            yield from (document for _, document in file_documents(file, path.name))


def _attached(
    file: File, file_id: str, attachments: Iterable[Attachment], depth: int
) -> Iterator[tuple[str, Document]]:
    """An attachment's id is the message's, a slash and its name. One that fails is only noted."""
    seen, size = Counter[str](), 0
    for given, content in attachments:
        name = _file_name(given)
        seen[name] += 1
        name = f"{seen[name]}/{name}" if seen[name] > 1 else name
        if depth > MAX_ENCLOSURES:
            file.note(f"attachment {name} was left out: it lies in over {MAX_ENCLOSURES} messages.")
            continue
        try:
            with open_content(name, BytesIO(content), file.read_options) as attached:
                documents = list(file_documents(attached, f"{file_id}/{name}", True, depth))
        except FileError as error:
            file.note(f"attachment {name} was left out: {error.reason}")
            continue
        # Each attachment may expand, and so all of them together must be held to the limit.
        check_expansion(file, size := size + sum(len(d.text) for _, d in documents), file.size)
        file.notes += (f"attachment {name}: {note}" for note in attached.notes)
        for place, document in documents:
            metadata = {TYPE: attached.kind.removeprefix(".")} | document.metadata
            yield place, document.model_copy(update={"metadata": metadata})


def _file_name(given: str) -> str:
    """Without the folders that some programs send along."""
    name = re.split(r"[/\\]", tidy(given.encode(errors="replace").decode()))[-1]
    return " ".join(name.split())[-200:]


def _whole(file: File, file_id: str, content: Content) -> Iterator[tuple[str, Document]]:
    title, text, blocks = content
    text = text if blocks else tidy(text)
    if text.strip():
        fields = {"id": file_id, "title": tidy(title) or stem_of(file_id), "text": text}
        own = front_matter_fields(text) if file.kind in (".md", ".markdown") else {}
        more = {"blocks": blocks or None, "metadata": usable_fields(file, own)}
        yield "", as_model(file, Document, "", fields | more)

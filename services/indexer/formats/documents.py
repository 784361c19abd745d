"""A file as documents: one for most types, and one a row for those that have rows."""

from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath

from services.indexer.formats.decoding import tidy
from services.indexer.formats.files import File, Reading
from services.indexer.formats.opening import open_path
from services.indexer.formats.pdf import read_pdf
from services.indexer.formats.prose import read_html, read_markdown, read_plain
from services.indexer.formats.rows import ROW_READERS, TABLES, TEXT_HEADINGS, as_model, read_rows
from services.indexer.formats.tables.columns import Layout
from services.indexer.formats.trec import is_trec, trec_rows
from services.indexer.formats.word import read_word
from shared.contracts.collections import Document

LAYOUT = Layout(
    {
        "text": TEXT_HEADINGS,
        "id": ("id", "_id", "doc_id", "docid", "docno", "document_id"),
        "title": ("title", "headline"),
        "url": ("url", "link"),
    }
)
_WHOLE: dict[str, Callable[[File], tuple[str, str]]] = {
    **dict.fromkeys((".txt", ".text"), read_plain),
    **dict.fromkeys((".md", ".markdown"), read_markdown),
    **dict.fromkeys((".html", ".htm", ".xhtml"), read_html),
    ".pdf": read_pdf,
    ".docx": read_word,
}
_TREC = (".sgml", ".sgm", ".trec")
_SAVE_AS = {
    **dict.fromkeys((".doc", ".odt", ".rtf", ".pages"), "Save it as .docx."),
    **dict.fromkeys((".xls", ".ods", ".numbers"), "Save it as .xlsx."),
    **dict.fromkeys((".ppt", ".pptx", ".odp", ".key", ".epub"), "Export it as PDF."),
    **dict.fromkeys((".zip", ".tar", ".tgz", ".7z", ".rar"), "Unpack it first."),
}


def is_readable(file: File) -> bool:
    return file.kind in (*_WHOLE, *ROW_READERS, *_TREC) or is_trec(file)


def why_unreadable(file: File) -> str:
    kind = f"{file.kind} files" if file.kind else "files without an extension"
    return f"Askline does not read {kind}. {_SAVE_AS.get(file.kind, '')}".strip()


def file_documents(
    file: File, file_id: str, prefix_ids: bool = False
) -> Iterator[tuple[str, Document]]:
    """Each with its place in the file. A row without an id gets the file's, `#` and its number."""
    if file.kind in _TREC or is_trec(file):
        rows = trec_rows(file)
    elif file.kind in ROW_READERS:
        rows = read_rows(file, LAYOUT)
    else:
        yield from _whole(file, file_id)
        return
    empty = []
    for number, (place, row) in enumerate(rows, 1):
        if file.kind in TABLES:
            row = {name: cell for name, cell in row.items() if cell}
        if row.get("text") is None:
            empty.append(place)
            continue
        own = row.get("id")
        if own is None or prefix_ids:
            row["id"] = f"{file_id}#{number if own is None else own}"
        yield place, as_model(file, Document, place, row)
    if empty:
        file.note(f"{len(empty):,} rows have no text and were left out, from {empty[0]} on.")


def read_documents(*paths: Path) -> Iterator[Document]:
    """For files that are known to be sound."""
    for path in paths:
        with open_path(path, Reading()) as file:
            yield from (document for _, document in file_documents(file, path.name))


def _whole(file: File, file_id: str) -> Iterator[tuple[str, Document]]:
    title, text = map(tidy, _WHOLE[file.kind](file)) if file.size else ("", "")
    name = PurePosixPath(file_id[:-3] if file_id.lower().endswith(".gz") else file_id).stem
    if text.strip():
        yield (
            "",
            as_model(file, Document, "", {"id": file_id, "title": title or name, "text": text}),
        )

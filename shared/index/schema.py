"""A passage as a Tantivy document, and back."""

from array import array
from itertools import chain

import tantivy

from shared.job import Snippet
from shared.text.terms import stems, words


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_text_field("document_id", stored=True, tokenizer_name="raw", index_option="basic")
    builder.add_text_field("name", tokenizer_name="raw", index_option="basic")
    builder.add_text_field("words", tokenizer_name="whitespace")
    builder.add_unsigned_field("start", stored=True)
    for stored_only in ("title", "url", "text", "sentences"):
        builder.add_bytes_field(stored_only, stored=True)
    return builder.build()


SCHEMA = _schema()


def name_key(title: str) -> str:
    """What a title is looked up by."""
    return " ".join(words(title))


def to_entry(passage: Snippet) -> tantivy.Document:
    entry = tantivy.Document()
    entry.add_text("document_id", passage.document_id)
    entry.add_text("name", name_key(passage.title))
    entry.add_text("words", " ".join(stems(passage.title) + stems(passage.text)))
    entry.add_unsigned("start", passage.start)
    entry.add_bytes("title", passage.title.encode())
    entry.add_bytes("text", passage.text.encode())
    entry.add_bytes("sentences", array("H", chain.from_iterable(passage.sentences)).tobytes())
    if passage.url is not None:
        entry.add_bytes("url", passage.url.encode())
    return entry


def from_entry(entry: tantivy.Document, score: float = 0.0) -> Snippet:
    fields = entry.to_dict()
    edges = array("H", fields["sentences"][0])
    return Snippet(
        document_id=fields["document_id"][0],
        title=fields["title"][0].decode(),
        url=fields["url"][0].decode() if "url" in fields else None,
        start=fields["start"][0],
        text=fields["text"][0].decode(),
        sentences=list(zip(edges[::2], edges[1::2], strict=True)),
        score=score,
    )

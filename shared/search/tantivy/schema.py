"""A passage as a Tantivy document, and back."""

from array import array
from base64 import b64decode, b64encode
from itertools import chain

import tantivy

from shared.contracts.excerpts import Passage
from shared.contracts.relations import LAYERS
from shared.search.entries import layer_terms, passage_key
from shared.search.queries import titled

# A passage's state: whether it still waits for annotation.
PENDING, SETTLED = "pending", "settled"


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_text_field("document_id", stored=True, tokenizer_name="raw", index_option="basic")
    for exact in ("name", "key", "state"):
        builder.add_text_field(exact, tokenizer_name="raw", index_option="basic")
    for layer in LAYERS:
        builder.add_text_field(layer, tokenizer_name="whitespace")
    builder.add_unsigned_field("start", stored=True, fast=True)
    for stored_only in ("title", "url", "text", "sentences", "annotation"):
        builder.add_bytes_field(stored_only, stored=True)
    return builder.build()


SCHEMA = _schema()


def to_entry(passage: Passage, wants_annotation: bool = False) -> tantivy.Document:
    entry = tantivy.Document()
    entry.add_text("state", PENDING if wants_annotation else SETTLED)
    if wants_annotation:
        entry.add_text("key", passage_key(passage))
    if passage.annotation:
        entry.add_bytes("annotation", b64decode(passage.annotation))
    for layer, terms in layer_terms(passage).items():
        entry.add_text(layer, " ".join(terms))
    entry.add_text("document_id", passage.document_id)
    entry.add_text("name", titled(passage.title).words[0])
    entry.add_unsigned("start", passage.start)
    entry.add_bytes("title", passage.title.encode())
    entry.add_bytes("text", passage.text.encode())
    entry.add_bytes("sentences", array("H", chain.from_iterable(passage.sentences)).tobytes())
    if passage.first_page:
        # Formats 1 and 2 share one schema, which has no field for it. Format 3 must add one.
        entry.add_bytes("sentences", str(passage.first_page).encode())
    if passage.url is not None:
        entry.add_bytes("url", passage.url.encode())
    return entry


def from_entry(entry: tantivy.Document, score: float = 0.0) -> Passage:
    fields = entry.to_dict()
    edges = array("H", fields["sentences"][0])
    return Passage(
        document_id=fields["document_id"][0],
        title=fields["title"][0].decode(),
        url=fields["url"][0].decode() if "url" in fields else None,
        start=fields["start"][0],
        text=fields["text"][0].decode(),
        sentences=list(zip(edges[::2], edges[1::2], strict=True)),
        first_page=int(fields["sentences"][1]) if len(fields["sentences"]) > 1 else None,
        score=score,
        annotation=b64encode(fields["annotation"][0]).decode() if "annotation" in fields else None,
    )

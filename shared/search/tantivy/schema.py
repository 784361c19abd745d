"""A passage as a Tantivy document, and back."""

from array import array
from base64 import b64decode, b64encode
from hashlib import blake2b
from itertools import chain

import tantivy

from shared.contracts.job import Snippet
from shared.contracts.relations import LAYERS
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.layers import relations
from shared.language.terms import stems, words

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


def name_key(title: str) -> str:
    """What a title is looked up by."""
    return " ".join(words(title))


def passage_key(passage: Snippet) -> str:
    """Changes with the text, so that a late annotation never lands on a replaced passage."""
    identity = f"{len(passage.document_id)} {passage.document_id} {passage.start} {passage.text}"
    return blake2b(identity.encode(), digest_size=10).hexdigest()


def to_entry(passage: Snippet, wants_annotation: bool = False) -> tantivy.Document:
    entry = tantivy.Document()
    entry.add_text("state", PENDING if wants_annotation else SETTLED)
    if wants_annotation:
        entry.add_text("key", passage_key(passage))
    if passage.annotation:
        entry.add_bytes("annotation", b64decode(passage.annotation))
        for layer, found in relations(Annotation.unpack(passage.text, passage.annotation)).items():
            entry.add_text(layer, " ".join(term for relation in found for term in relation.terms))
    entry.add_text("document_id", passage.document_id)
    entry.add_text("name", name_key(passage.title))
    entry.add_text("words", " ".join(stems(passage.title) + stems(passage.text)))
    entry.add_unsigned("start", passage.start)
    entry.add_bytes("title", passage.title.encode())
    entry.add_bytes("text", passage.text.encode())
    entry.add_bytes("sentences", array("H", chain.from_iterable(passage.sentences)).tobytes())
    if passage.first_page:
        # As a second value, which indexes made before there were pages can hold too.
        entry.add_bytes("sentences", str(passage.first_page).encode())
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
        first_page=int(fields["sentences"][1]) if len(fields["sentences"]) > 1 else None,
        score=score,
        annotation=b64encode(fields["annotation"][0]).decode() if "annotation" in fields else None,
    )

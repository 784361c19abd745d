"""A passage as a Tantivy document, and back."""

from array import array
from base64 import b64decode, b64encode
from itertools import chain

import tantivy
from pydantic import TypeAdapter

from shared.contracts.blocks import Block
from shared.contracts.excerpts import Passage
from shared.contracts.metadata import Fields
from shared.contracts.relations import LAYERS
from shared.search.entries import layer_terms, passage_key, title_terms
from shared.search.tantivy.columns import COLUMNS, NAMES, add_metadata

# A passage's state: whether it still waits for annotation.
PENDING, SETTLED = "pending", "settled"
# A second state, while it waits for its vector.
UNEMBEDDED = "unembedded"

_BLOCKS = TypeAdapter(list[Block])
_METADATA = TypeAdapter(Fields)


def _schema() -> tantivy.Schema:
    builder = tantivy.SchemaBuilder()
    builder.add_text_field("document_id", stored=True, tokenizer_name="raw", index_option="basic")
    for exact in ("name", "key", "state"):
        builder.add_text_field(
            exact, stored=exact == "state", tokenizer_name="raw", index_option="basic"
        )
    for layer in LAYERS:
        builder.add_text_field(layer, tokenizer_name="whitespace")
    builder.add_unsigned_field("start", stored=True, fast=True)
    for stored_only in ("title", "url", "text", "sentences", "annotation"):
        builder.add_bytes_field(stored_only, stored=True)
    # Formats 1 and 2 end here. A query names a field by its number, so new ones go last.
    for stored_only in ("section", "blocks", "lead"):
        builder.add_bytes_field(stored_only, stored=True)
    builder.add_unsigned_field("page", stored=True)
    builder.add_integer_field("meaning", stored=True, indexed=True, fast=True)
    # Format 3 ends here.
    builder.add_bytes_field("metadata", stored=True)
    builder.add_text_field(NAMES, tokenizer_name="raw", index_option="basic")
    builder.add_json_field(COLUMNS, fast=True, tokenizer_name="raw", index_option="basic")
    return builder.build()


SCHEMA = _schema()


def to_entry(
    passage: Passage,
    wants_annotation: bool = False,
    meaning: int | None = None,
    lacks_vector: bool = False,
) -> tantivy.Document:
    """`meaning` is the key of its vector, if it is to have one."""
    lacks_annotation = wants_annotation and not passage.annotation
    entry = tantivy.Document()
    entry.add_text("state", PENDING if lacks_annotation else SETTLED)
    if lacks_vector:
        entry.add_text("state", UNEMBEDDED)
    if lacks_annotation or lacks_vector:
        entry.add_text("key", passage_key(passage))
    if meaning is not None:
        entry.add_integer("meaning", meaning)
    if passage.annotation:
        entry.add_bytes("annotation", b64decode(passage.annotation))
    for layer, terms in layer_terms(passage).items():
        entry.add_text(layer, " ".join(terms))
    entry.add_text("document_id", passage.document_id)
    for name in title_terms(passage):
        entry.add_text("name", name)
    entry.add_unsigned("start", passage.start)
    entry.add_bytes("title", passage.title.encode())
    entry.add_bytes("text", passage.text.encode())
    entry.add_bytes("sentences", array("H", chain.from_iterable(passage.sentences)).tobytes())
    if passage.first_page:
        entry.add_unsigned("page", passage.first_page)
    for heading in passage.section:
        entry.add_bytes("section", heading.encode())
    if passage.blocks:
        entry.add_bytes("blocks", _BLOCKS.dump_json(passage.blocks, exclude_defaults=True))
    if passage.lead:
        entry.add_bytes("lead", passage.lead.encode())
    if passage.url is not None:
        entry.add_bytes("url", passage.url.encode())
    if passage.metadata:
        entry.add_bytes("metadata", _METADATA.dump_json(passage.metadata))
    add_metadata(entry, passage.document_id, passage.metadata)
    return entry


def from_entry(entry: tantivy.Document, score: float = 0.0) -> Passage:
    fields = entry.to_dict()
    edges = array("H", fields["sentences"][0])
    # Format 2 has the page as a second value of the sentences.
    pages = fields.get("page") or fields["sentences"][1:]
    return Passage(
        document_id=fields["document_id"][0],
        title=fields["title"][0].decode(),
        url=fields["url"][0].decode() if "url" in fields else None,
        start=fields["start"][0],
        text=fields["text"][0].decode(),
        sentences=list(zip(edges[::2], edges[1::2], strict=True)),
        first_page=int(pages[0]) if pages else None,
        section=[heading.decode() for heading in fields.get("section", ())],
        blocks=_BLOCKS.validate_json(fields["blocks"][0]) if "blocks" in fields else [],
        lead=fields["lead"][0].decode() if "lead" in fields else None,
        metadata=_METADATA.validate_json(fields["metadata"][0]) if "metadata" in fields else {},
        score=score,
        annotation=b64encode(fields["annotation"][0]).decode() if "annotation" in fields else None,
    )

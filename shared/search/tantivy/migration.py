"""Indexes of formats 1 to 3: reading one, and rewriting it in format 4."""

import json
import shutil
from pathlib import Path

import tantivy

from shared.contracts.collections import GLOSSARY
from shared.contracts.excerpts import Passage
from shared.contracts.metadata import ID
from shared.search.collection_folder import CollectionFolder
from shared.search.conditions import Condition, meets
from shared.search.entries import meaning_key
from shared.search.queries import EVERYTHING, Filter, Query
from shared.search.tantivy.columns import NAMES
from shared.search.tantivy.commits import MANAGED, meta_file, opening_lock
from shared.search.tantivy.index import TantivyIndex
from shared.search.tantivy.queries import all_hits, compiled, one_of
from shared.search.tantivy.schema import SCHEMA, UNEMBEDDED, from_entry, to_entry
from shared.search.tantivy.vector_files import VectorFiles
from shared.search.tantivy.writer import HEAP_BYTES
from shared.search.vectors import Vector
from shared.whole_files import write_whole


def is_older(searcher: tantivy.Searcher) -> bool:
    return not _has_field(searcher, NAMES, "")


def older_index(searcher: tantivy.Searcher, folder: CollectionFolder) -> TantivyIndex:
    if _has_field(searcher, "meaning", 0):
        return IndexWithoutMetadata(searcher, VectorFiles(folder))
    return IndexWithoutVectors(searcher, folder)


def _has_field(searcher: tantivy.Searcher, field: str, any_value: str | int) -> bool:
    try:
        searcher.doc_freq(field, any_value)
    except ValueError:
        return False
    return True


class IndexWithoutMetadata(TantivyIndex):
    """Format 3. A filter sees only its documents' ids."""

    def has_field(self, name: str, *among: tantivy.Query) -> bool:
        return False

    def field_names(self, *among: tantivy.Query) -> list[str]:
        return []

    def field_values(self, name: str, limit: int, *among: tantivy.Query) -> list[str]:
        return []

    def _meeting(self, condition: Condition) -> tantivy.Query:
        if condition.name != ID:
            is_met = condition.is_optional
            return tantivy.Query.all_query() if is_met else tantivy.Query.empty_query()
        ids = (key for key, _ in self._searcher.terms_with_prefix("document_id", ""))
        return one_of("document_id", [key for key in ids if meets((condition,), key, {})])


class IndexWithoutVectors(IndexWithoutMetadata):
    """Formats 1 and 2. Every passage waits for a vector, except in the glossary."""

    def __init__(self, searcher: tantivy.Searcher, folder: CollectionFolder) -> None:
        super().__init__(searcher, VectorFiles(folder))
        self._wants_vectors = folder.name != GLOSSARY

    def _compiled(self, query: Query, within: Filter, *among: tantivy.Query) -> tantivy.Query:
        if within.waiting_for == "vector" and self._wants_vectors:
            within = within._replace(waiting_for=None)
        return compiled(query, within, *among)

    def nearest(
        self, vector: Vector, limit: int, within: Filter = EVERYTHING, *among: tantivy.Query
    ) -> list[Passage]:
        return []


def migrate(folder: CollectionFolder, old: tantivy.Searcher) -> None:
    """Build the new index aside, and move it in with `meta.json` last.

    Until then readers, and the next writer after a crash, find the old index whole.
    """
    aside = folder.path / "index.migrating"
    shutil.rmtree(aside, ignore_errors=True)
    aside.mkdir()
    try:
        _copy_passages(old, aside, wants_more=folder.name != GLOSSARY)
        new = _managed(aside)
        write_whole(folder.index / MANAGED, json.dumps(sorted(new | _managed(folder.index))))
        for name in new - {meta_file(folder).name}:
            if (aside / name).exists():
                (aside / name).replace(folder.index / name)
        with opening_lock(folder):
            write_whole(meta_file(folder), (aside / meta_file(folder).name).read_bytes())
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _copy_passages(old: tantivy.Searcher, target: Path, wants_more: bool) -> None:
    writer = tantivy.Index(SCHEMA, str(target)).writer(HEAP_BYTES, num_threads=1)
    had_vectors = _has_field(old, "meaning", 0)
    try:
        for address in all_hits(old, tantivy.Query.all_query()):
            entry = old.doc(address)
            passage, states = from_entry(entry), entry.get_all("state")
            if had_vectors:
                meaning, lacks_vector = entry.get_first("meaning"), UNEMBEDDED in states
            else:
                meaning, lacks_vector = meaning_key(passage) if wants_more else None, wants_more
            writer.add_document(to_entry(passage, wants_more, meaning, lacks_vector))
        writer.commit()
    finally:
        writer.wait_merging_threads()


def _managed(index: Path) -> set[str]:
    path = index / MANAGED
    return set(json.loads(path.read_bytes())) if path.exists() else set()

"""Indexes of formats 1 and 2, which share a schema: reading one, and rewriting it in format 3."""

import json
import shutil
from pathlib import Path

import tantivy

from shared.contracts.collections import GLOSSARY
from shared.contracts.excerpts import Passage
from shared.search.collection_folder import CollectionFolder
from shared.search.entries import meaning_key
from shared.search.queries import EVERYTHING, Filter, Query
from shared.search.tantivy.commits import meta_file, opening_lock
from shared.search.tantivy.index import TantivyIndex
from shared.search.tantivy.queries import all_hits, compiled
from shared.search.tantivy.schema import SCHEMA, from_entry, to_entry
from shared.search.tantivy.vector_files import VectorFiles
from shared.search.tantivy.writer import HEAP_BYTES
from shared.search.vectors import Vector
from shared.whole_files import write_whole

# Tantivy's list of the files that it may delete once no commit needs them.
_MANAGED = ".managed.json"


def is_older(searcher: tantivy.Searcher) -> bool:
    try:
        searcher.doc_freq("meaning", 0)
    except ValueError:
        return True
    return False


class OlderIndex(TantivyIndex):
    """It has no vectors, so every passage waits for one, except in the glossary."""

    def __init__(self, searcher: tantivy.Searcher, folder: CollectionFolder) -> None:
        super().__init__(searcher, VectorFiles(folder))
        self._wants_vectors = folder.name != GLOSSARY

    def _compiled(self, query: Query, within: Filter) -> tantivy.Query:
        if within.waiting_for == "vector" and self._wants_vectors:
            within = within._replace(waiting_for=None)
        return compiled(query, within)

    def nearest(self, vector: Vector, limit: int, within: Filter = EVERYTHING) -> list[Passage]:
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
        write_whole(folder.index / _MANAGED, json.dumps(sorted(new | _managed(folder.index))))
        for name in new - {meta_file(folder).name}:
            if (aside / name).exists():
                (aside / name).replace(folder.index / name)
        with opening_lock(folder):
            write_whole(meta_file(folder), (aside / meta_file(folder).name).read_bytes())
    finally:
        shutil.rmtree(aside, ignore_errors=True)


def _copy_passages(old: tantivy.Searcher, target: Path, wants_more: bool) -> None:
    writer = tantivy.Index(SCHEMA, str(target)).writer(HEAP_BYTES, num_threads=1)
    try:
        for address in all_hits(old, tantivy.Query.all_query()):
            passage = from_entry(old.doc(address))
            meaning = meaning_key(passage) if wants_more else None
            writer.add_document(to_entry(passage, wants_more, meaning, lacks_vector=wants_more))
        writer.commit()
    finally:
        writer.wait_merging_threads()


def _managed(index: Path) -> set[str]:
    path = index / _MANAGED
    return set(json.loads(path.read_bytes())) if path.exists() else set()

"""Where documents get their metadata, and what becomes of it."""

import json
import tarfile
from pathlib import Path

import numpy as np
import pytest

from askline.local.folders import list_files
from askline.local.ingestion import DataFolder, ingest_files
from services.indexer import writer
from services.indexer.formats.files import ReadOptions
from shared.contracts.errors import InputError
from shared.language.qplm.annotation import Annotation
from shared.search.collection_folder import FORMAT
from shared.search.conditions import conditions_of
from shared.search.entries import meaning_key, passage_key
from shared.search.lookups import count_unannotated, count_unembedded
from shared.search.scoping import narrowed
from shared.settings import DataSettings
from tests.files import read, stored_in

FORMAT_3 = Path(__file__).parents[2] / "fixtures" / "format-3.tar.gz"
VECTOR = np.ones(384, np.float32) / 384**0.5
FRONT_MATTER = """---
title: Kilns
id: kilns
version: 2.10
tags: [clay, "fire, hot"]
teams:
  - ovens
author:
  name: Ada
summary: Note: not YAML
---
Kilns are hot.
"""


def ingest(folder, home, **metadata):
    listing, destination = list_files(folder, home), DataFolder(DataSettings(home=home))
    options = ReadOptions(metadata=metadata)
    return ingest_files([listing], destination, "default", options, False, False)


def stored_metadata(home):
    with stored_in(home).documents() as store:
        return {document.id: document.metadata for document in store.all()}


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        (
            "a.md",
            FRONT_MATTER,
            {
                "version": "2.10",
                "tags": ["clay", "fire, hot"],
                "teams": ["ovens"],
                "author.name": "Ada",
                "summary": "Note: not YAML",
            },
        ),
        ("a.csv", "id,text,Product line,year\n7,It is hot.,Kilns,\n", {"Product line": "Kilns"}),
        ("a.csv", "title,size,price\nStool,3,45\nBench,4,90", {"size": "3", "price": "45"}),
        ("a.csv", "question,answer,team\nIs it hot?,Yes.,ovens", {"team": "ovens"}),
        (
            "a.jsonl",
            '{"id": 1, "text": "Hot.", "v": 1, "new": true, "metadata": {"v": 2, "t": ["a", 3]}}',
            {"v": 2, "t": ["a", 3], "new": "true"},
        ),
        ("a.json", '[{"title": "Stool", "legs": 3, "wood": null}]', {"legs": 3}),
    ],
)
def test_a_file_gives_its_own_metadata(name, content, expected):
    assert read(name, content)[0][0].metadata == expected


def test_what_cannot_be_metadata_is_noted_and_the_document_is_kept():
    row = {"text": "Hot.", "vector": [0.5] * 384, "essay": "x" * 1001, "links": [{"to": "a"}]}
    (document,), notes = read("a.jsonl", json.dumps(row | {f"f{n}": n for n in range(65)}))
    assert (document.text, len(document.metadata)) == ("Hot.", 64)
    assert [note.split("'")[1] for note in notes] == ["vector", "essay", "links", "f64"]


def test_every_file_has_its_folder_and_type_and_the_flag_comes_first(write, tmp_path, home):
    write("docs/top.TXT", "Top.")
    write("docs/a/b/deep.md", "---\nteam: own\ntype: howto\n---\nDeep.")
    write("docs/a/rows.csv", "id,text,asked\nr,The same text.,Who?\nr,The same text.,Why?")
    report = ingest(tmp_path / "docs", home, team="given")
    assert stored_metadata(home) == {
        "top.TXT": {"folder": "", "type": "txt", "team": "given"},
        "a/b/deep.md": {"folder": "a/b", "type": "howto", "team": "given"},
        "r": {"folder": "a", "type": "csv", "team": "given", "asked": "Who?"},
    }
    assert any("other metadata" in note for file in report.files for note in file.notes)


def test_new_metadata_alone_is_stored_and_keeps_vectors_and_annotations(write, home):
    folder, collection = write("docs/mill.txt", "The mill closed.").parent, stored_in(home)
    ingest(folder, home, version="1")
    (passage,) = collection.index().search([], 9)
    with collection.search.writing("default") as changes:
        changes.add_vector(meaning_key(passage), VECTOR)
        changes.annotate(passage_key(passage), annotation := Annotation(passage.text).pack())
    assert ingest(folder, home, version="1").files[0].status == "unchanged"
    assert ingest(folder, home, version="2").replaced == 1
    index = collection.index()
    assert narrowed(index, {}, {"version": 1}).size == 0
    assert [p.annotation for p in narrowed(index, {}, {"version": 2}).nearest(VECTOR, 9)] == [
        annotation
    ]


def test_format_3_opens_and_gets_folders_and_types_despite_a_crash(tmp_path, monkeypatch):
    """The fixture has `ferry.md` and `guides/mill.txt`, with vectors and annotations."""
    with tarfile.open(FORMAT_3) as archive:
        archive.extractall(tmp_path, filter="data")
    collection, guides = stored_in(tmp_path), {"folder": "guides"}
    old = collection.index()
    ferry, mill = old.search([], 9)
    assert narrowed(old, {}, {"id": {"prefix": "guides/"}}).search([], 9) == [mill]
    assert (narrowed(old, guides, {}).size, len(old.nearest(VECTOR, 9))) == (0, 2)
    with pytest.raises(InputError, match="askline reindex"):
        narrowed(old, {}, guides)
    with collection.documents() as store:
        assert (store.count(conditions_of(guides)), store.page("", 9).total) == (0, 2)

    with monkeypatch.context() as patch, pytest.raises(TypeError):
        patch.setattr(writer, "passages_in", None)
        writer.catch_up(collection)
    assert collection.index().search([], 9) == [ferry, mill]
    writer.catch_up(collection)
    index, metadata = collection.index(), {"folder": "guides", "type": "txt"}
    assert narrowed(index, {}, guides).search([], 9) == [mill.but(metadata=metadata)]
    assert stored_metadata(tmp_path)["guides/mill.txt"] == metadata
    assert (count_unembedded(index), count_unannotated(index)) == (0, 0)
    assert (len(index.nearest(VECTOR, 9)), collection.folder.require()) == (2, FORMAT)

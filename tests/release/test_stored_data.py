"""A release's data folder, keys and backup open whole."""

import shutil
from pathlib import Path

import pytest

from tests.files import stored_in
from tests.release.program import write_rows
from tests.release.recording import (
    ORIGIN,
    citation,
    move_origin,
    stored_documents,
    without_additions,
)


@pytest.fixture
def data(release):
    return release.read("data.json")


@pytest.fixture
def offline(release, today, tmp_path):
    """Today's command, on a copy of the data folder that no stack has touched."""
    return today.using(home=release.unpack("home", tmp_path / "home"))


def counts(program):
    return program.json("collections")[0]["collections"]


def citations(program, questions, folder, *options):
    file = write_rows(folder / "questions.jsonl", ({"question": q} for q in questions))
    return {r["question"]: citation(r) for r in program.json("ask", "--file", file, *options)}


def test_the_collections_have_the_same_counts(offline, data):
    assert without_additions(counts(offline), data["collections"]) == data["collections"]


def test_every_document_is_as_it_was_stored(upgraded, data):
    found = {name: stored_documents(upgraded, name) for name in data["documents"]}
    assert found == data["documents"]


def test_facts_are_answered_from_the_same_places(upgraded, data):
    for collection, answers in data["answers"].items():
        for question, cited in answers.items():
            result = upgraded.post("/v1/ask", {"question": question, "collection": collection})
            assert citation(result) == cited, question


def test_documents_from_files_can_be_filtered_by_folder_and_type(upgraded):
    body = {"question": "When did the tram run?", "filter": {"folder": "old", "type": "txt"}}
    found = upgraded.post("/v1/search", body)["passages"]
    assert [hit["document_id"] for hit in found] == ["old/tram.txt"]


def test_biographies_and_the_glossary_still_define(upgraded, data):
    for question, words in data["definitions"].items():
        answers = upgraded.post("/v1/ask", {"question": question})["answers"]
        assert words in " ".join(answer["text"] for answer in answers), question


def test_a_folder_is_still_kept_in_step_with_its_collection(release, offline, data, tmp_path):
    files = release.unpack("files", tmp_path / "files").resolve()
    move_origin(offline.settings["home"], "default", ORIGIN, files)
    (files / "old/tram.txt").unlink()
    (files / "pier.txt").write_text("The Sundvik pier was rebuilt in 1926.")
    # What an older reader read is read again, once.
    (report,), (again,) = (offline.json("ingest", files, "--prune") for _ in range(2))
    for each, status in ((report, "ingested"), (again, "unchanged")):
        statuses = {Path(file["name"]).name: file["status"] for file in each["files"]}
        assert statuses == {path.name: status for path in files.rglob("*.*")}
    # The Markdown file and the PDF gain their blocks.
    assert (report["added"], report["replaced"], report["deleted"]) == (1, 2, 1)

    new, old = "When was the Sundvik pier rebuilt?", data["answers"]["default"]
    found = citations(offline, [new, *old], tmp_path)
    assert found.pop(new)["text"] == "1926"
    assert found == old


def test_the_index_is_rebuilt_from_the_stored_documents(offline, data, tmp_path):
    # One over the release's index, and one from the documents alone.
    shutil.rmtree(offline.settings["home"] / "collections/glossary/index")
    offline.run("reindex")
    offline.run("reindex", "--collection", "glossary")
    assert [c["passages"] for c in counts(offline)] == [c["passages"] for c in data["collections"]]
    assert citations(offline, data["answers"]["default"], tmp_path) == data["answers"]["default"]


def test_the_backup_restores_whole(release, today, data, tmp_path):
    restored = today.using(home=tmp_path / "restored")
    restored.run("restore", release.folder / "backup.tar.gz")
    assert without_additions(counts(restored), data["collections"]) == data["collections"]
    assert citations(restored, data["answers"]["default"], tmp_path) == data["answers"]["default"]
    for name, documents in data["documents"].items():
        with stored_in(restored.settings["home"], name).documents() as store:
            found = sorted((each.model_dump() for each in store.all()), key=lambda d: d["id"])
        assert without_additions(found, documents) == documents


def test_the_keys_are_listed_as_they_were_made(offline, data):
    listed = offline.json("keys", "list")[0]["keys"]
    assert without_additions(listed, data["key_list"]) == data["key_list"]


def test_each_key_keeps_its_scopes_collections_and_rate_limit(upgraded, data):
    def status(key, method, path, body=None):
        headers = {"Authorization": f"Bearer {data['keys'].get(key, key)}"}
        return upgraded.http.request(method, path, json=body, headers=headers).status_code

    def asking(key, collection):
        return status(key, "POST", "/v1/ask", {"question": "Who?", "collection": collection})

    def listing(key):
        return status(key, "GET", "/v1/collections/notes/documents")

    assert (asking("reader", "notes"), asking("reader", "default")) == (200, 403)
    assert (listing("loader"), listing("reader"), asking("loader", "notes")) == (200, 403, 403)
    assert (asking("slow", "default"), asking("slow", "default")) == (200, 429)
    assert asking("not-one-of-the-keys", "default") == 401

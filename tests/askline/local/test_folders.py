"""Keeping a collection in step with a folder."""

import json
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from askline.local.folders import list_files
from askline.local.ingestion import DataFolder, ingest_files
from benchmarks.saved import pdf, word
from services.indexer import intake
from services.indexer.document_store import DocumentStore
from services.indexer.formats.files import ReadOptions
from services.indexer.writer import delete_documents
from shared.search.collection_folder import FORMAT, CollectionFolder
from shared.search.queries import AnyOf, in_words
from shared.settings import DataSettings
from tests.files import stored_in

FIXTURES = Path(__file__).parents[2] / "fixtures"


def stored(home):
    with closing(DocumentStore(CollectionFolder(home, "default").documents)) as store:
        return {document.id: document.text for document in store.all()}


def test_broken_files_are_named_and_the_rest_go_in(askline, write, home):
    write("docs/scan.pdf", pdf(None))
    write("docs/deep/Locked.PDF", pdf(["Secret."], password="x"))
    write("docs/old.pages", b"\xd0\xcf")
    write("docs/empty.txt", "")
    write("docs/cafe\u0301.txt", "Café closed.".encode("cp1252"))
    folder = write("docs/deep/good.docx", word("The mill closed.")).parents[1]
    (folder / "deep/loop").symlink_to(folder)
    (folder / "gone.txt").symlink_to("nowhere")
    ran = askline("ingest", folder, status=2)
    assert stored(home) == {"café.txt": "Café closed.", "deep/good.docx": "The mill closed."}
    for said in (
        "scan.pdf: it has no text layer",
        "Locked.PDF: it is encrypted",
        "old.pages: Askline does not read .pages files. Save it as .docx.",
        "empty.txt: it has no text",
        "gone.txt: it is a broken link",
        "read as Windows-1252",
        "3 of 8 files could not be ingested",
    ):
        assert said in ran.stderr


def test_a_second_run_reads_only_what_changed(askline, write, monkeypatch):
    write("docs/a.pdf", pdf(["One."]))
    folder = write("docs/b.txt", "Two.").parent
    askline("ingest", folder)
    opened, real = [], intake.file_documents
    monkeypatch.setattr(intake, "file_documents", lambda f, *a: opened.append(a[0]) or real(f, *a))
    write("docs/b.txt", "Three.")
    assert askline("ingest", folder).stdout.startswith("default: 1 replaced, 1 unchanged;")
    assert opened == ["b.txt"]


def test_pruning_spares_other_origins_and_files_that_failed(askline, write, home):
    askline("ingest", write("other/kept.txt", "Kept.").parent)
    gone, folder = write("docs/gone.txt", "Gone."), write("docs/broken.txt", "Was fine.").parent
    write("docs/rows.csv", "id,text\n1,One\n2,Two")
    askline("ingest", folder)
    gone.unlink()
    write("docs/broken.txt", b"\x00\x01\x00\x00")
    write("docs/rows.csv", "id,text\n2,Two")
    askline("ingest", folder, status=2)
    assert len(stored(home)) == 5
    assert "2 deleted" in askline("ingest", folder, "--prune", status=2).stdout
    assert stored(home) == {"kept.txt": "Kept.", "broken.txt": "Was fine.", "2": "Two"}


def test_rows_of_two_files_with_the_same_ids_need_a_flag(askline, write, home):
    write("docs/a.csv", "id,text\n1,One")
    folder = write("docs/b.csv", "id,text\n1,Uno").parent
    report = json.loads(askline("ingest", folder, "--json", status=2).stdout)
    assert "--prefix-ids" in report["files"][1]["detail"]
    askline("ingest", folder, "--prefix-ids", "--prune")
    assert stored(home) == {"a.csv#1": "One", "b.csv#1": "Uno"}


NAMES = st.sampled_from(["a.txt", "b.txt", "c/d.txt"])
STEPS = st.one_of(
    st.tuples(st.just("write"), NAMES, st.sampled_from(["red", "green", "blue"])),
    st.tuples(st.sampled_from(["remove", "delete", "ingest", "prune"]), NAMES, st.none()),
)


@settings(max_examples=20)
@given(st.lists(STEPS, min_size=4, max_size=14))
def test_ingesting_pruning_and_deleting_in_any_order_agree_with_a_plain_model(steps):
    with tempfile.TemporaryDirectory() as scratch:
        home, folder = Path(scratch, "home"), Path(scratch, "docs")
        (folder / "c").mkdir(parents=True)
        DataFolder(DataSettings(home=home)).put_parts("default", [])
        files, model = {}, {}
        for action, name, text in [*steps, ("ingest", None, None)]:
            if action == "write":
                files[name] = text
                (folder / name).write_text(text)
            elif action == "remove" and files.pop(name, None):
                (folder / name).unlink()
            elif action == "delete" and model.pop(name, None):
                delete_documents(stored_in(home), [name])
            elif action in ("ingest", "prune"):
                listings, prune = [list_files(folder, home)], action == "prune"
                ingest_files(
                    listings,
                    DataFolder(DataSettings(home=home)),
                    "default",
                    ReadOptions(),
                    False,
                    prune,
                )
                model = dict(files) if prune else model | files
            index = stored_in(home).index()
            hits = [index.search([AnyOf([in_words(w)])], 9) for w in ("red", "green", "blue")]
            assert sorted((p.document_id, p.text) for h in hits for p in h) == sorted(model.items())
            assert stored(home) == model


def test_a_collection_of_format_1_opens_whole_and_is_migrated_by_a_write(askline, home, write):
    def source(question):
        result = json.loads(askline("ask", question, "--json").stdout)
        return result["answers"][0]["evidence"][0]

    with tarfile.open(FIXTURES / "format-1.tar.gz") as archive:
        archive.extractall(home, filter="data")
    folder, before = CollectionFolder(home, "default"), stored(home)
    assert before["mill"] == "The mill closed in 1974.\r\nEdith Callow built it."
    assert (source("When did the mill close?")["url"], folder.require()) == (
        "http://mill.example/",
        1,
    )
    askline("ingest", write("dam.pdf", pdf([], ["The dam burst in 1864."])), "--prune")
    assert (source("When did the dam burst?")["page"], folder.require()) == (2, FORMAT)
    assert before.items() < stored(home).items()
    assert "3 documents, 3 passages, 1 not annotated" in askline("collections").stdout


def test_a_pdf_is_read_again_once_tesseract_is_there(write, home, monkeypatch):
    folder = write("docs/a.pdf", pdf(["The mill closed."])).parent
    statuses = []
    for is_installed in (False, False, True):
        monkeypatch.setattr(intake, "is_installed", lambda found=is_installed: found)
        destination = DataFolder(DataSettings(home=home))
        report = ingest_files(
            [list_files(folder, home)], destination, "default", ReadOptions(), False, False
        )
        statuses.append(report.files[0].status)
    assert statuses == ["ingested", "unchanged", "ingested"]

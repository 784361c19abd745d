"""Why each file failed is shown, whatever else goes wrong."""

import json
from email.message import EmailMessage

import pytest

from services.indexer import writer
from services.indexer.formats.html import reader
from shared.contracts.errors import UnavailableError
from tests.gateway_double import file_gateway


@pytest.fixture(params=["local", "gateway"])
def ingest(request, askline, home, monkeypatch):
    def running(*flags):
        return lambda *given, status: askline(
            "ingest", *given, "--prune", "--vectors", "later", *flags, status=status
        )

    if request.param == "local":
        yield running()
    else:
        with file_gateway(home, monkeypatch) as url:
            yield running("--url", url)


def refuse(*_):
    raise UnavailableError("The disk is full.")


def test_pruning_a_new_collection_shows_why_its_files_failed(ingest, write, home):
    write("docs/a.txt", b"\x00\x01\x00\x00")
    folder = write("docs/b.jsonl", "{").parent
    said = ingest(folder, status=2).stderr
    assert "a.txt, line 1: it has a NUL" in said
    assert "b.jsonl: Invalid JSON" in said
    assert "no collection" not in said
    files = json.loads(ingest(folder, "--json", status=2).stdout)["files"]
    assert [file["detail"][:12] for file in files] == ["line 1: it h", "Invalid JSON"]
    assert not (home / "collections").exists()


def test_pruning_a_new_collection_shows_why_its_files_were_skipped(ingest, write):
    said = ingest(write("docs/a.exe", "x").parent, status=2).stderr
    assert "Askline does not read .exe" in said
    assert "nothing to ingest" in said


def test_an_emptied_folder_can_be_pruned_again_and_again(ingest, write):
    file = write("docs/a.txt", "One.")
    ingest(file.parent, status=0)
    file.unlink()
    assert ingest(file.parent, status=0).stdout == "default: 1 deleted.\n"
    assert ingest(file.parent, status=0).stdout == "default: no documents.\n"


def test_an_unchanged_email_brings_back_an_attachment_that_is_missing(ingest, askline, write):
    message = EmailMessage()
    message["Subject"] = "Orders"
    message.set_content("The prices are attached.")
    message.add_attachment("Flour costs four pounds.", filename="prices.txt")
    folder = write("docs/orders.eml", message.as_bytes()).parent
    ingest(folder, status=0)
    askline("delete", "orders.eml/prices.txt")
    assert json.loads(ingest(folder, "--json", status=0).stdout)["added"] == 1


def test_a_failure_to_prune_joins_the_report(ingest, write, monkeypatch):
    monkeypatch.setattr(writer, "prune", refuse)
    write("docs/a.jsonl", "{")
    report = json.loads(ingest(write("docs/b.txt", "Two.").parent, "--json", status=2).stdout)
    assert [file["status"] for file in report["files"]] == ["failed", "ingested", "failed"]
    assert report["files"][2]["detail"] == "it could not be pruned. The disk is full."


def test_a_failure_to_store_does_not_hide_the_files_own(ingest, write, monkeypatch):
    monkeypatch.setattr(writer, "put_parts", refuse)
    write("docs/a.jsonl", "{")
    said = ingest(write("docs/b.txt", "Two.").parent, status=2).stderr
    assert "a.jsonl: Invalid JSON" in said
    assert said.endswith("askline: The disk is full.\n")


def test_a_fault_in_one_reader_does_not_cost_the_other_files(ingest, write, monkeypatch):
    monkeypatch.setattr(reader, "html_pieces", lambda *_: 1 / 0)
    write("docs/a.html", "<p>The mill closed.</p>")
    folder = write("docs/b.txt", "The school closed.").parent
    files = json.loads(ingest(folder, "--json", status=2).stdout)["files"]
    assert [file["status"] for file in files] == ["failed", "ingested"]
    assert files[0]["detail"] == "Askline's reader failed on it with ZeroDivisionError."

"""Backups, and disks that fill up."""

import io
import json
import resource
import subprocess
import tarfile

import pytest

from askline.stack.children import ASKLINE


@pytest.fixture
def mill(askline, write):
    askline("ingest", write("mill.txt", "The mill closed in 1974."), "--annotate", "now")


def found(askline, *options):
    passages = json.loads(askline("search", "mill", "--json", *options).stdout)["passages"]
    return [passage["document_id"] for passage in passages]


@pytest.mark.parametrize("name", ["all.tar", "all.tar.gz"])
def test_a_backup_restores_documents_and_annotations(askline, mill, tmp_path, name, write):
    askline("backup", tmp_path / name)
    askline("delete", "mill.txt")
    assert "--replace" in askline("restore", tmp_path / name, status=2).stderr
    assert found(askline) == []
    for place in (["--replace"], ["--home", tmp_path / "elsewhere"]):
        askline("restore", tmp_path / name, *place)
    elsewhere = ["--home", tmp_path / "elsewhere"]
    assert found(askline) == found(askline, *elsewhere) == ["mill.txt"]
    assert askline("collections", *elsewhere).stdout == "default: 1 document, 1 passage\n"
    assert "1 added" in askline("ingest", write("more.txt", "More.")).stdout


def test_a_damaged_or_foreign_archive_changes_nothing(askline, mill, tmp_path, write):
    askline("backup", tmp_path / "good.tar")
    whole = (tmp_path / "good.tar").read_bytes()
    with tarfile.open(tmp_path / "foreign.tar", "w") as archive:
        archive.addfile(tarfile.TarInfo("../outside"), io.BytesIO())
    for file, cause in (
        (write("short.tar", whole[: len(whole) // 2]), "cut short"),
        (write("text.tar", "No."), "not a tar file"),
        (write("bad.tar", whole.replace(b"SQLite format", b"Sqlite-format")), "damaged"),
        (tmp_path / "foreign.tar", "not an Askline backup"),
    ):
        assert cause in askline("restore", file, "--replace", status=2).stderr
        assert found(askline) == ["mill.txt"]
    assert not list(tmp_path.rglob("outside"))


def test_a_nearly_full_disk_refuses_documents_but_allows_a_delete(
    askline, mill, write, monkeypatch
):
    monkeypatch.setattr("services.indexer.collection.RESERVE_BYTES", 2**62)
    assert "nearly full" in askline("ingest", write("b.txt", "A mill."), status=2).stderr
    assert found(askline) == ["mill.txt"]
    assert "1 deleted" in askline("delete", "mill.txt").stdout


def test_a_write_that_fails_midway_leaves_the_index_readable(askline, mill, write):
    rows = (json.dumps({"id": i, "text": f"Crate {i} left the quay."}) for i in range(20_000))
    crates = write("crates.jsonl", "\n".join(rows))
    ran = subprocess.run(
        [*ASKLINE, "ingest", crates],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert (ran.returncode, "Check that the disk has room" in ran.stderr) == (2, True)
    assert found(askline) == ["mill.txt"]
    assert "20,000 added" in askline("ingest", crates, "--vectors", "later").stdout

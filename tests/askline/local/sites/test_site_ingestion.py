"""Later runs: what is downloaded again, and what is pruned."""

import gzip
import json
import shutil

import pytest

from services.indexer import intake
from tests.gateway_double import file_gateway

LONG_AGO = "Mon, 01 Jan 2001 00:00:00 GMT"
ALL = {"/guide/", "/guide/a", "/guide/b", "/guide/deep"}


@pytest.fixture
def guide(ingest, publish):
    """Ingested once. Only `a` links to `deep`."""
    publish("/guide/", "a", "b")
    publish("/guide/a", "deep")
    publish("/guide/b")
    publish("/guide/deep")
    ingest()
    publish.sent.clear()


def test_only_what_changed_is_downloaded_even_behind_unchanged_pages(guide, ingest, publish):
    publish("/guide/deep", "new", text="Changed.")
    publish("/guide/new")
    report = ingest("--prune")
    assert [report[kind] for kind in ("added", "replaced", "unchanged", "deleted")] == [1, 1, 3, 0]
    assert publish.sent == ["/guide/deep", "/guide/new"]


def test_another_spelling_of_the_start_changes_nothing(guide, ingest, publish, site):
    site.routes["/guide/index.html"] = site.routes["/guide/"]
    assert (ingest("--prune", path="/guide/index.html")["unchanged"], publish.sent) == (4, [])


def test_last_modified_serves_where_there_is_no_etag(ingest, site):
    def page(request):
        is_same = request.headers["If-Modified-Since"] == LONG_AGO
        return (304, {}, "") if is_same else (200, {"Last-Modified": LONG_AGO}, next(texts))

    site.routes["/guide/"], texts = page, iter(["First.", "Second."])
    assert (ingest()["added"], ingest()["unchanged"]) == (1, 1)


def test_tables_broken_files_and_pages_not_kept_are_not_downloaded_again(ingest, publish):
    publish("/guide/", "rows.csv", "bad.pdf", "hub")
    publish("/guide/rows.csv", body="text\nOne\nTwo", headers={"Content-Type": "text/csv"})
    publish("/guide/bad.pdf", body="%PDF-broken")
    publish("/guide/hub", head="<meta name=robots content=noindex>")
    first = ingest(status=2)
    publish.sent.clear()
    again = ingest("--prune", status=2)
    assert (publish.sent, again["unchanged"], again["deleted"]) == ([], 3, 0)
    assert again["said"] == first["said"]


def test_a_document_that_was_deleted_is_downloaded_again(guide, ingest, publish, site, askline):
    askline("delete", f"{site.url}/guide/b")
    assert (ingest()["added"], publish.sent) == (1, ["/guide/b"])


def test_new_readers_read_every_page_again(guide, ingest, publish, monkeypatch):
    monkeypatch.setattr(intake, "READERS_VERSION", intake.READERS_VERSION + 1)
    assert {file["status"] for file in ingest()["files"]} == {"ingested"}
    assert set(publish.sent) == ALL


def test_a_site_is_read_again_once_tesseract_is_there(guide, ingest, publish, monkeypatch):
    monkeypatch.setattr(intake, "is_installed", lambda: False)
    ingest()
    publish.sent.clear()
    monkeypatch.setattr(intake, "is_installed", lambda: True)
    assert {file["status"] for file in ingest()["files"]} == {"ingested"}
    assert set(publish.sent) == ALL


def test_a_memory_of_another_format_is_not_used(guide, ingest, publish, home):
    (path,) = (home / "sites").iterdir()
    saved = json.loads(gzip.decompress(path.read_bytes()))
    path.write_bytes(gzip.compress(json.dumps(saved | {"format": saved["format"] + 1}).encode()))
    assert (ingest()["unchanged"], set(publish.sent)) == (4, ALL)


@pytest.mark.parametrize("reply", [(404, {}, ""), (410, {}, ""), (301, {"Location": "b"}, "")])
def test_a_page_that_is_gone_is_pruned_with_those_behind_it(guide, ingest, site, stored, reply):
    site.routes |= {"/guide/a": reply, "/guide": (301, {"Location": "/guide/"}, "")}
    assert ingest()["deleted"] == 0
    ingest("--prune", path="/guide")
    assert set(stored()) == {"/guide/", "/guide/b"}


@pytest.mark.parametrize(
    ("reply", "remembers"),
    [((500, {}, ""), True), ((403, {}, ""), False), ((302, {"Location": "/in"}, ""), True)],
)
def test_a_failing_page_and_those_behind_it_stay_while_the_gone_are_pruned(
    guide, ingest, site, stored, publish, home, reply, remembers
):
    if not remembers:
        shutil.rmtree(home / "sites")
    site.routes["/guide/a"] = reply
    del site.routes["/guide/b"]
    publish("/guide/", "a")
    publish("/guide/deep", text="Changed.")
    assert "not seen whole" in ingest("--prune", status=2)["said"]
    assert (set(stored()), stored()["/guide/deep"].text) == (ALL - {"/guide/b"}, "Changed.")


def test_a_page_that_moved_to_a_failing_one_stays(guide, ingest, site, stored):
    site.routes |= {"/guide/b": (301, {"Location": "c"}, ""), "/guide/c": (500, {}, "")}
    ingest("--prune", status=2)
    assert set(stored()) == ALL


@pytest.mark.parametrize(
    ("reply", "status"),
    [((503, {}, ""), 2), ((404, {}, ""), 2), ((302, {"Location": "/sign-in"}, ""), 0)],
)
def test_a_site_that_is_down_or_locked_is_not_pruned(guide, ingest, site, stored, reply, status):
    site.routes |= {"/guide/": reply, "/sign-in": "Sign in."}
    ingest("--prune", status=status)
    assert set(stored()) >= ALL


def test_the_limit_is_noted_and_spares_what_was_not_seen(guide, ingest, stored):
    report = ingest("--prune", "--max-pages", 2)
    assert (report["unchanged"], set(stored())) == (2, ALL)
    assert "limit of 2 pages was reached. --max-pages" in report["files"][0]["notes"][0]
    assert ingest("--prune", "--max-pages", 4)["said"] == ""


def test_a_site_and_a_folder_are_pruned_apart(guide, ingest, publish, write, stored):
    publish("/guide/", "b")
    report = ingest("--prune", write("docs/own.txt", "Own.").parent)
    assert (report["added"], set(stored())) == (1, {"/guide/", "/guide/b", "own.txt"})


def test_a_site_is_kept_in_step_through_a_gateway(ingest, publish, home, tmp_path, monkeypatch):
    publish("/guide/", "a", "b")
    publish("/guide/a")
    publish("/guide/b")
    with file_gateway(home, monkeypatch) as url:
        flags = ("--url", url, "--home", tmp_path / "client", "--prune")
        assert ingest(*flags)["added"] == 3
        publish("/guide/", "a")
        publish.sent.clear()
        assert (ingest(*flags)["deleted"], publish.sent) == (1, ["/guide/"])
    assert [path.name for path in (tmp_path / "client").iterdir()] == ["sites"]


def test_pages_get_their_folder_and_type_and_new_metadata_though_unchanged(guide, ingest, stored):
    assert ingest("--metadata", "version=2")["replaced"] == len(ALL)
    assert stored()["/guide/a"].metadata == {"folder": "guide", "type": "html", "version": "2"}

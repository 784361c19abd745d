"""What goes on while the indexer is at a long upload, and what becomes of one that is too long."""

import gzip
import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress

import psutil
import pytest

from benchmarks.saved import pdf
from services.indexer.collection import locked
from shared.contracts.indexer_requests import GetChunk, GetCommit
from shared.plans.stages import INDEXER
from shared.queues.calls import call
from shared.queues.keys import PREFIX, VERSIONS_KEY
from shared.queues.versions import published_versions
from shared.search.collection_folder import CollectionFolder

# Only a failing test waits this long.
PATIENCE = 10


@pytest.fixture(scope="module")
def long_pdf():
    return pdf(*[["The dam burst in 1864."] + ["."] * 40] * 150)


@pytest.fixture
def pool():
    with ThreadPoolExecutor() as threads:
        yield threads


def upload(stack, collection, **files):
    parts = [("file", (name.replace("_", "."), content)) for name, content in files.items()]
    return stack.http.post(f"/v1/collections/{collection}/files", files=parts)


def put(stack, collection, text):
    path = f"/v1/collections/{collection}/documents"
    stack.http.post(path, json={"id": "note", "text": text}, timeout=PATIENCE).raise_for_status()


def get(stack, path, **params):
    found = stack.http.get(f"/v1/collections{path}", params=params, timeout=PATIENCE)
    return found.raise_for_status().json()


def check_reads(stack, collection):
    assert collection in [each["name"] for each in get(stack, "")["collections"]]
    assert get(stack, f"/{collection}/documents/note")["text"]
    commit = call(stack.redis(), INDEXER, GetCommit(collection=collection))
    chunk = GetChunk(collection=collection, file=min(commit["files"]), offset=0)
    assert call(stack.redis(), INDEXER, chunk)["base64"]


def check_chores(stack, collection, eventually):
    client = stack.redis()
    client.delete(VERSIONS_KEY)
    assert collection in eventually(lambda: published_versions(client), PATIENCE)
    eventually(lambda: not get(stack, f"/{collection}")["unembedded"], PATIENCE)


def in_hand(stack):
    return stack.redis().zcard(f"{PREFIX}held")


@contextmanager
def stalled_in_reading(stack, pool, collection, content):
    """Uploads a PDF, and stops the process that parses it. Gives the reply to be, and it."""
    indexer = psutil.Process(stack.pids(INDEXER)[0])
    before = set(indexer.children(recursive=True))
    reply = pool.submit(upload, stack, collection, **{f"dam{len(before)}_pdf": content})
    parser = None
    while not parser:
        assert not reply.done(), reply.result().text
        for process in set(indexer.children(recursive=True)) - before:
            # The parser is the one that is held to a limit on its memory.
            with suppress(psutil.NoSuchProcess):
                if process.rlimit(psutil.RLIMIT_AS) != indexer.rlimit(psutil.RLIMIT_AS):
                    parser = process
    parser.suspend()
    try:
        yield reply, parser
    finally:
        with suppress(psutil.NoSuchProcess):
            parser.resume()


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


needs_linux = pytest.mark.skipif(not psutil.LINUX, reason="reads another process's limits")


@needs_linux
def test_everything_else_goes_on_while_uploads_are_read(stack, pool, long_pdf, eventually):
    large = long_pdf + b"\n" * 1_000_000
    with stalled_in_reading(stack, pool, "reading", large) as (first, _):
        put(stack, "reading", "The weir opened in 1801.")
        with stalled_in_reading(stack, pool, "reading", large) as (second, _):
            put(stack, "reading", "The weir opened in 1802.")
            assert upload(stack, "reading", lock_txt=b"The lock opened.").json()["added"] == 1
            check_reads(stack, "reading")
            check_chores(stack, "reading", eventually)
            assert not first.done()
            assert not second.done()
    assert [reply.result().json()["added"] for reply in (first, second)] == [1, 1]
    # Or later tests would wait behind these passages' vectors.
    for document in get(stack, "/reading/documents")["documents"]:
        stack.http.delete(f"/v1/collections/reading/documents/{document['id']}").raise_for_status()


def test_reads_and_other_collections_go_on_while_a_write_has_the_lock(stack, pool, eventually):
    with ExitStack() as holding:
        # Frozen, so that the vectors come back only once the lock is taken.
        with stack.frozen("collection_retrieval"):
            for collection in ("busy", "calm"):
                put(stack, collection, f"The {collection} weir opened in 1801.")
            holding.enter_context(locked(CollectionFolder(stack.settings.home, "busy")))
        writes = [
            pool.submit(upload, stack, "busy", lock_txt=b"The lock opened."),
            pool.submit(
                stack.http.post, "/v1/collections/busy/documents", json={"id": "a", "text": "A."}
            ),
        ]
        eventually(lambda: in_hand(stack) == len(writes), PATIENCE)
        check_reads(stack, "busy")
        check_chores(stack, "calm", eventually)
        assert get(stack, "/busy")["unembedded"] == 1
        assert not any(write.done() for write in writes)
    assert [write.result().json()["added"] for write in writes] == [1, 1]
    eventually(lambda: not get(stack, "/busy")["unembedded"])


def test_at_its_limit_an_upload_keeps_the_files_it_read_and_none_of_the_rest(stack):
    # Far more rows than can be read in the time, each of which would be a document.
    rows = gzip.compress(b"text\n" + b"A row.\n" * 7_000_000, 1)
    # On a busy machine, the shortest limit may pass before even the first file is read.
    for seconds in (2, 6, 18):
        with stack.gateway(upload_seconds=seconds) as hasty:
            report = upload(hasty, "late", a_txt=b"Read.", b_csv_gz=rows, c_txt=b"Unread.").json()
        if "files" in report and "being read" in report["files"][1]["detail"]:
            break
    read, cut_short, unread = report["files"]
    assert [each["status"] for each in report["files"]] == ["ingested", "failed", "failed"]
    assert f"limit of {seconds} seconds while this file was being read" in cut_short["detail"]
    assert "ASKLINE_UPLOAD_SECONDS" in cut_short["detail"]
    assert "before this file's turn" in unread["detail"]
    assert [each["id"] for each in get(stack, "/late/documents")["documents"]] == [read["name"]]


@needs_linux
def test_a_parser_ends_with_the_indexer_and_nothing_is_stored(stack, pool, long_pdf, eventually):
    with stalled_in_reading(stack, pool, "killed", long_pdf) as (reply, parser):
        os.kill(stack.pids(INDEXER)[0], signal.SIGKILL)
        eventually(lambda: has_ended(parser), PATIENCE)
    # The lease is run out here, to save waiting for it.
    client = stack.redis()
    client.zadd(f"{PREFIX}held", dict.fromkeys(client.zrange(f"{PREFIX}held", 0, -1), 0), xx=True)
    assert reply.result().status_code == 503
    assert "stopped during this request" in reply.result().json()["detail"]
    assert stack.http.get("/v1/collections/killed").status_code == 404

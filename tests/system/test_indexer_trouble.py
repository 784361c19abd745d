"""A collection that is locked or damaged, and an indexer that hangs."""

import os
import signal
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import psutil
import pytest

from services.indexer.collection import locked
from shared.contracts.errors import UnavailableError
from shared.contracts.indexer_requests import Delete
from shared.plans.side_queues import SIDE_QUEUES, SMALL_UPLOADS, WRITES
from shared.plans.stages import INDEXER
from shared.queues.keys import PREFIX, record_key
from shared.queues.messages import Call, reply_body
from shared.queues.scripts import Scripts
from shared.search.collection_folder import CollectionFolder
from tests.system.conftest import MILL

PATIENCE = 20


@pytest.fixture(scope="module")
def stack(start_stack):
    with start_stack(stage_seconds=8, write_seconds=3) as running:
        yield running


def put(stack, collection, text=MILL["text"], **options):
    path = f"/v1/collections/{collection}/documents"
    return stack.http.post(path, json=MILL | {"text": text}, **options).raise_for_status().json()


def upload(stack, collection, name, **options):
    path, files = f"/v1/collections/{collection}/files", [("file", (name, b"A note."))]
    return stack.http.post(path, files=files, **options).raise_for_status().json()


def folder(stack, name):
    return CollectionFolder(stack.settings.home, name)


def listed(stack, **options):
    found = stack.http.get("/v1/collections", timeout=PATIENCE, **options).raise_for_status()
    return {each["name"]: each for each in found.json()["collections"]}


def test_a_locked_collection_holds_up_only_its_own_writes_which_keep_their_order(stack, eventually):
    put(stack, "stuck")
    client, uploads = stack.redis(), SIDE_QUEUES[SMALL_UPLOADS].at_once + 1
    with ThreadPoolExecutor(20) as pool:
        with locked(folder(stack, "stuck")):
            waiting = [pool.submit(upload, stack, "stuck", f"{n}.txt") for n in range(uploads)]
            for version in range(SIDE_QUEUES[WRITES].at_once + 1):
                waiting.append(pool.submit(put, stack, "stuck", f"Version {version}."))
                eventually(lambda: client.zcard(f"{PREFIX}open:call") == len(waiting))
            assert put(stack, "free", timeout=PATIENCE)["added"] == 1
            assert upload(stack, "free", "a.txt", timeout=PATIENCE)["added"] == 1
            assert listed(stack)["stuck"]["documents"] == 1
            assert not any(each.done() for each in waiting)
        assert all(each.result() for each in waiting)
    stored = stack.http.get("/v1/collections/stuck/documents/mill").json()
    assert stored["text"] == f"Version {version}."


def test_the_indexer_starts_beside_a_locked_collection_and_names_it(stack, eventually):
    put(stack, "held")
    with locked(folder(stack, "held")):
        starts = stack.log().count('"service": "indexer", "message": "consuming"')
        os.kill(stack.pids(INDEXER)[0], signal.SIGKILL)
        eventually(
            lambda: stack.log().count('"service": "indexer", "message": "consuming"') > starts
        )
        assert put(stack, "beside", timeout=PATIENCE)["added"] == 1
        call, client = Call.of(Delete(collection="held", document_id="mill"), 3), stack.redis()
        call.send(Scripts(client), WRITES)
        outcome = eventually(lambda: client.hget(record_key(call.id), "final"))
    with pytest.raises(UnavailableError, match="has the collection 'held' locked"):
        reply_body(INDEXER, outcome)
    assert listed(stack)["held"]["documents"] == 1


def test_a_writer_that_stopped_while_committing_keeps_no_other_collection_waiting(stack):
    put(stack, "midway")
    with closing(sqlite3.connect(folder(stack, "midway").documents)) as database:
        database.execute("BEGIN EXCLUSIVE")
        for _ in range(3):
            found = listed(stack)
            assert "locked" in found["midway"]["error"]
            assert found["default"]["documents"] == 1
    assert "error" not in listed(stack)["midway"]


def test_a_hung_queue_of_writes_is_not_ready(stack, eventually):
    names = stack.redis().zrange(f"{PREFIX}replicas:{WRITES}", -1, -1)
    consumer = psutil.Process(int(names[0].rpartition("/")[2]))
    assert consumer.ppid() == stack.pids(INDEXER)[0]
    consumer.suspend()
    try:
        eventually(lambda: not stack.is_ready())
        assert stack.http.get("/readyz").json()["detail"] == "No worker is consuming: indexer."
    finally:
        consumer.resume()
    eventually(stack.is_ready)


def test_a_write_that_hangs_is_ended_and_the_next_goes_on(stack, eventually):
    put(stack, "hanging")
    # Opening a pipe that nobody reads waits for ever, as a disk that is gone may.
    lock, client = folder(stack, "hanging").lock, stack.redis()
    lock.unlink()
    os.mkfifo(lock)
    call = Call.of(Delete(collection="hanging", document_id="mill"), 2)
    call.send(Scripts(client), WRITES)
    try:
        eventually(lambda: "Timeout (" in stack.log())
    finally:
        lock.unlink()
    eventually(stack.is_ready)
    assert put(stack, "hanging", "Another text.")["replaced"] == 1


@pytest.fixture(scope="module")
def stranger(stack, tmp_path_factory):
    """A gateway, with a key for the default collection alone."""
    keys = replace(stack, settings=stack.settings.but(keys_file=tmp_path_factory.mktemp("k") / "k"))
    secret = keys.command("keys", "add", "other", "--collection", "default").stdout.strip()
    with keys.gateway() as keyed:
        keyed.http.headers["X-API-Key"] = secret
        yield keyed.http


@pytest.mark.parametrize("damaged", ["index/meta.json", "index/*.store", "documents.sqlite"])
def test_a_damaged_collection_is_listed_with_its_error_and_only_for_its_own_keys(
    stack, stranger, damaged, eventually
):
    name = f"secret-{len(damaged)}"
    put(stack, name)
    eventually(lambda: stack.is_settled(name))
    for path in folder(stack, name).path.glob(damaged):
        path.unlink()
        path.write_bytes(b"\xff" * 200)
    (folder(stack, name).index / "meta.json").touch()
    found = listed(stack)
    assert name in found[name]["error"]
    assert (found["default"]["documents"], found["default"].get("error")) == (1, None)
    assert f"{name}: Cannot" in stack.command("collections").stdout
    seen = stranger.get("/v1/collections")
    assert [each["name"] for each in seen.json()["collections"]] == ["default"]
    assert "secret" not in seen.text

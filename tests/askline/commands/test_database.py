"""The commands on a database, and moving between the two stores."""

import json
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

from askline.settings import Settings
from askline.training.corpus import scratch_collection
from services.gateway.access import database_keys
from services.gateway.access.keyring import Keyring
from services.indexer.backups import back_up, restore
from services.indexer.feedback.protocol import all_feedback
from services.indexer.feedback.stores import open_feedback
from services.indexer.requests import list_collections
from services.indexer.stores import open_collection
from shared.contracts.collections import Document
from shared.contracts.errors import UnauthorizedError, UnavailableError
from shared.search.stores import open_store
from shared.settings import DataSettings
from tests.feedback import feedback

TESTS = Path(__file__).parents[2]
ASKED = np.full(384, 384**-0.5, np.float32)


@pytest.fixture
def on_database(database, monkeypatch):
    monkeypatch.setenv("ASKLINE_DATABASE_URL", database.database_url)


def contents(settings):
    for summary in list_collections(settings).collections:
        collection = open_collection(settings, summary.name)
        with collection.documents() as store:
            yield summary, sorted(store.with_sources(), key=lambda pair: pair[0].id)
        yield collection.index().search([], 9999)
        yield list(all_feedback(open_feedback(settings), summary.name))


def cosines(settings):
    return {p.place: p.score for p in open_store(settings).index("default").nearest(ASKED, 99)}


def test_the_commands_use_the_database_and_no_folder(askline, on_database, home, write):
    mill = write("docs/mill.txt", "The mill closed in 1974.")
    write("docs/dam.txt", "The dam burst.")
    assert "2 added" in askline("ingest", mill.parent, "--annotate", "now").stdout
    assert "2 unchanged" in askline("ingest", mill.parent).stdout
    assert "1 deleted" in askline("delete", "dam.txt").stdout
    assert "1 passage indexed" in askline("reindex").stdout
    assert askline("collections").stdout == "default: 1 document, 1 passage\n"
    result = json.loads(askline("ask", "When did the mill close?", "--json").stdout)
    assert (result["answers"][0]["text"], result["warnings"]) == ("1974", [])
    open_feedback(Settings()).put([feedback("Who built it?", None, False, "Ana")])
    assert "Who built it?" in askline("feedback", "export").stdout
    assert "Who built it?" in askline("feedback", "unanswered").stdout
    assert "no collection named" in askline("feedback", "export", "-c", "x", status=2).stderr
    refusal = askline("worker", "collection_retrieval", "--follow", status=2).stderr
    assert "Leave it out" in refusal and not home.exists()


def test_a_collection_moves_there_and_back_whole(askline, home, database, write, tmp_path):
    page = write("mill.md", "# The mill\n\nIt closed in 1974.\n\n## Owners\n\n- Ana\n- Bo\n")
    askline("ingest", page, "--annotate", "now", "--metadata", "team=red")
    askline("ingest", write("dam.txt", "The dam burst."), "--vectors", "later")
    first, last = DataSettings(home=home), DataSettings(home=tmp_path / "back")
    open_feedback(first).put([feedback("Who built it?", "Ana", True)])
    for source, target in ((first, database), (first, database), (database, last)):
        back_up(source, ["default"], tmp_path / "moved.tar")
        assert restore(target, tmp_path / "moved.tar", [], replace=True) == ["default"]
        assert list(contents(target)) == list(contents(first))
        assert cosines(target) == pytest.approx(cosines(first), abs=0.001) != {}
    assert cosines(last) == cosines(first)


@pytest.mark.parametrize("backup", ["release/940a4b5/backup.tar.gz", "fixtures/format-2.tar.gz"])
def test_older_backups_restore_into_a_database(database, tmp_path, backup):
    folder = DataSettings(home=tmp_path / "folder")
    for target in (database, folder):
        assert "default" in restore(target, TESTS / backup, [], replace=False)
    assert list(contents(database)) == list(contents(folder))


def test_training_keeps_its_scratch_collection_out_of_the_database(database):
    with scratch_collection(database, [Document(id="a", text="A mill.")]) as scratch:
        assert (open_store(scratch).names(), open_store(database).names()) == (["default"], [])


def test_keys_reach_a_running_gateway_and_outlast_the_database(
    askline, on_database, home, postgres, eventually, monkeypatch
):
    monkeypatch.setattr(database_keys, "POLL_SECONDS", 0.02)
    keyring = Keyring(Settings())
    assert not keyring.required
    secret = askline("keys", "add", "shop", "--filter", "team=red").stdout.strip()
    eventually(lambda: keyring.required)
    assert keyring.identify(secret).filter == {"team": "red"} and not home.exists()
    monkeypatch.setattr(database_keys, "log", log := Mock())
    postgres.sql("UPDATE askline.schema_version SET version = version + 9")
    eventually(lambda: log.error.called)
    assert keyring.identify(secret).name == "shop"
    with pytest.raises(UnavailableError):
        Keyring(Settings())
    postgres.sql("UPDATE askline.schema_version SET version = version - 9")
    askline("keys", "revoke", "shop")

    def is_refused():
        try:
            keyring.identify(secret)
        except UnauthorizedError:
            return True

    assert eventually(is_refused) and Keyring(Settings()).required


def test_the_keys_of_a_file_still_count_once_there_is_a_database(askline, database, monkeypatch):
    secret = askline("keys", "add", "old").stdout.strip()
    monkeypatch.setenv("ASKLINE_DATABASE_URL", database.database_url)
    assert "There is a key named" in askline("keys", "add", "old", status=2).stderr
    assert Keyring(Settings()).identify(secret).name == "old"
    askline("keys", "add", "new")
    askline("keys", "revoke", "old")
    assert askline("keys", "list").stdout == "new: ask; all collections\n"

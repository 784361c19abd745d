import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from askline.settings import Settings, load_settings
from shared.contracts.errors import InputError, UnavailableError
from shared.database import pool
from shared.database.errors import BusyError, OutageError
from shared.database.transactions import Database


def session(database):
    return database.read(lambda connection: connection.value("SELECT pg_backend_pid()"))


@pytest.mark.parametrize(
    ("name", "url", "remedy"),
    [
        ("ASKLINE_DATABASE_URL", "mysql://u:hunter2@127.0.0.1/d", "write it as postgresql://"),
        ("ASKLINE_DATABASE_URL", "postgresql://u:a@hunter2@127.0.0.1/d", "write @ as %40"),
        ("ASKLINE_DATABASE_URL", "postgresql://u:hunter2/a@127.0.0.1/d", "write @ as %40"),
        ("ASKLINE_DATABASE_REPLICA_URL", "postgresql://u:hunter2@127.0.0.1/d", "DATABASE_URL too"),
    ],
)
def test_a_wrong_setting_is_explained_without_its_password(monkeypatch, name, url, remedy):
    monkeypatch.setenv(name, url)
    with pytest.raises(InputError, match=remedy) as raised:
        load_settings()
    assert "hunter2" not in str(raised.value)


def test_a_failure_to_connect_is_explained_without_the_password(postgres, free_port):
    good = postgres.url()
    for url, remedy in (
        (good.replace(postgres.password, "hunter2"), "authentication failed.*Check the user"),
        (good.replace(postgres.password, "hunter2%zz"), "not a URL that PostgreSQL reads"),
        (postgres.url("absent"), "does not exist. Check the user, password, database"),
        (good.replace(f":{postgres.port}", f":{free_port()}"), "Check that PostgreSQL is running"),
    ):
        with pytest.raises(UnavailableError, match=remedy) as raised, Database(url).reading():
            pass
        shown = str(raised.value) + repr(Settings(database_url=url, database_replica_url=url))
        assert "hunter2" not in shown and postgres.password not in shown
        assert isinstance(raised.value, OutageError) == ("is running" in remedy)


def test_a_lock_is_waited_for_only_until_the_given_time(database):
    one, other = Database(database.database_url), Database(database.database_url)
    with one.writing("mill"):
        began = time.time()
        with pytest.raises(BusyError), other.writing("mill", began + 0.2):
            pass
        assert 0.2 <= time.time() - began < 5
        with other.writing("dam", waits_until=0) as connection:
            assert connection.value("SELECT 1") == 1
    with other.writing("mill", waits_until=0) as connection:
        assert connection.value("SELECT 1") == 1


def test_a_fork_has_its_own_connection_and_leaves_its_parents_alone(database):
    shared = Database(database.database_url)
    before = session(shared)
    if not (child := os.fork()):
        try:
            is_own = session(shared) != before
            shared._pool.close_idle()
            os._exit(0 if is_own else 1)
        finally:
            os._exit(2)
    assert (os.waitpid(child, 0)[1], session(shared)) == (0, before)


def test_the_pool_is_bounded(database):
    shared = Database(database.database_url)
    with ExitStack() as held:
        for _ in range(pool.MAX_CONNECTIONS):
            held.enter_context(shared.reading())
        with pytest.raises(OutageError, match="stayed in use"), shared.reading(0.1):
            pass
    assert session(shared)


def test_a_read_that_loses_its_connection_starts_again(database, postgres):
    shared, sessions = Database(database.database_url), []

    def work(connection):
        sessions.append(connection.value("SELECT pg_backend_pid()"))
        if len(sessions) == 1:
            postgres.sql(f"SELECT pg_terminate_backend({sessions[0]}, 5000)")
        return connection.value("SELECT 7")

    assert (shared.read(work), len(set(sessions))) == (7, 2)
    # One that was lost while idle costs no try at all.
    postgres.sql(f"SELECT pg_terminate_backend({sessions[1]}, 5000)")
    with shared.writing("mill", waits_until=0) as connection:
        assert connection.value("SELECT pg_backend_pid()") not in sessions


def test_the_embedded_store_never_loads_the_driver(tmp_path):
    program = """
import sys
from askline.settings import Settings
from services.gateway.access import key_stores, keyring
from services.indexer import backups, feeder, requests
from services.indexer.feedback.stores import open_feedback
from shared.search.stores import open_reader
settings = Settings(home=sys.argv[1])
keyring.Keyring(settings), key_stores.key_stores(settings), open_feedback(settings)
open_reader(settings), requests.open_collection(settings, "c"), requests.list_collections(settings)
sys.exit("psycopg" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program, tmp_path]).returncode == 0

"""The tables of `feedback.sqlite`, and opening it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from shared.contracts.errors import InputError, UnavailableError

# Stored as SQLite's user_version.
FORMAT = 1

_ASKING = """
    job TEXT NOT NULL, owner TEXT NOT NULL, time REAL NOT NULL, collection TEXT NOT NULL,
    key_filter TEXT NOT NULL, question TEXT NOT NULL, wording INTEGER NOT NULL"""
# A vector says much about its question, so it goes with the last row that has that wording.
_DROP_VECTOR = """
    DELETE FROM vectors WHERE wording = old.wording
    AND NOT EXISTS (SELECT 1 FROM unanswered WHERE wording = old.wording)
    AND NOT EXISTS (SELECT 1 FROM feedback WHERE wording = old.wording AND NOT helpful);"""
_ADD_VECTOR = "INSERT OR IGNORE INTO vectors VALUES (new.wording, NULL);"
_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS feedback (
    place INTEGER PRIMARY KEY AUTOINCREMENT, {_ASKING},
    helpful INTEGER NOT NULL, record TEXT NOT NULL, UNIQUE (job, owner)
);
CREATE TABLE IF NOT EXISTS unanswered (
    place INTEGER PRIMARY KEY, {_ASKING}, count INTEGER NOT NULL, UNIQUE (job, owner)
);
CREATE TABLE IF NOT EXISTS vectors (wording INTEGER PRIMARY KEY, vector BLOB);
CREATE TABLE IF NOT EXISTS retention (one INTEGER PRIMARY KEY, days REAL NOT NULL);
CREATE INDEX IF NOT EXISTS feedback_by_collection ON feedback (collection);
CREATE INDEX IF NOT EXISTS feedback_by_wording ON feedback (wording) WHERE NOT helpful;
CREATE INDEX IF NOT EXISTS unanswered_by_wording ON unanswered (wording);
CREATE INDEX IF NOT EXISTS unanswered_by_time ON unanswered (time);
CREATE INDEX IF NOT EXISTS unembedded ON vectors (wording) WHERE vector IS NULL;
CREATE TRIGGER IF NOT EXISTS feedback_added AFTER INSERT ON feedback WHEN NOT new.helpful
    BEGIN {_ADD_VECTOR} END;
CREATE TRIGGER IF NOT EXISTS unanswered_added AFTER INSERT ON unanswered BEGIN {_ADD_VECTOR} END;
CREATE TRIGGER IF NOT EXISTS feedback_gone AFTER DELETE ON feedback BEGIN {_DROP_VECTOR} END;
CREATE TRIGGER IF NOT EXISTS unanswered_gone AFTER DELETE ON unanswered BEGIN {_DROP_VECTOR} END;
PRAGMA user_version = {FORMAT};
COMMIT;
"""


@contextmanager
def transaction(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Commits on leaving. Unless told to `create` it, a missing file is read as an empty one."""
    try:
        # Not if it exists: closing any descriptor of a file drops this process's locks on it.
        if create and not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.touch(mode=0o600)
        with closing(sqlite3.connect(path if path.exists() else ":memory:", timeout=30)) as db:
            found = db.execute("PRAGMA user_version").fetchone()[0]
            if found > FORMAT:
                raise InputError(
                    f"{path} has format {found}, and this version of Askline reads up to "
                    f"format {FORMAT}. Upgrade Askline."
                )
            if not found:
                db.executescript(_TABLES)
            # Otherwise deleted text would stay in the file until its page was used again.
            db.execute("PRAGMA secure_delete = ON")
            # A commit is the removal of the journal, which only EXTRA makes outlast a power cut.
            db.execute("PRAGMA synchronous = EXTRA")
            with db:
                yield db
    except (OSError, sqlite3.Error) as error:
        raise UnavailableError(
            f"Cannot use {path}: {error}. Check that the disk has room. If the file is damaged, "
            "move it away and restore a backup."
        ) from None

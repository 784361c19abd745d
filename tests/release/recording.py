"""The folder in which a release is recorded, and how it is brought back to life."""

import json
import sqlite3
import tarfile
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from tests.release import redis_dump
from tests.release.program import running_broker, running_stack

HERE = Path(__file__).parent
# A collection notes the absolute path of each folder ingested. This stands for the recorder's.
ORIGIN = "/srv/documents"


@dataclass(frozen=True)
class Recording:
    folder: Path

    def read(self, name):
        return json.loads((self.folder / name).read_bytes())

    def write(self, name, value):
        text = json.dumps(value, indent=1, ensure_ascii=False, sort_keys=True)
        (self.folder / name).write_text(text + "\n", encoding="utf-8")

    def unpack(self, name, target):
        with tarfile.open(self.folder / f"{name}.tar.gz") as archive:
            archive.extractall(target, filter="data")
        return target

    def pack(self, name, source):
        with tarfile.open(self.folder / f"{name}.tar.gz", "w:gz") as archive:
            for path in sorted(source.iterdir()):
                archive.add(path, path.name, filter=without_owner)

    @contextmanager
    def stack(self, program, scratch):
        """`program`'s stack, started on the data folder and the Redis that the release left."""
        home, key = self.unpack("home", scratch / "home"), self.read("data.json")["keys"]["admin"]
        with running_broker(scratch) as (url, client):
            redis_dump.load(client, self.read("redis.json"))
            program = program.using(home=home, broker_url=url)
            with running_stack(program, key, scratch / "up.log") as stack:
                yield stack


def recordings():
    found = [Recording(path.parent) for path in sorted(HERE.glob("*/interface.txt"))]
    assert found, f"{HERE} holds no recorded release."
    return found


def without_owner(member):
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def move_origin(home, collection, old, new):
    """As if the collection's files had been ingested from `new`."""
    path = home / "collections" / collection / "documents.sqlite"
    with closing(sqlite3.connect(path)) as database:
        with database:
            change = "UPDATE sources SET origin = ? WHERE origin = ?"
            assert database.execute(change, (str(new), str(old))).rowcount
        # Or the old path would stay in the file's free pages.
        database.execute("VACUUM")


def citation(result):
    """What must stay the same of a fact's answer: its text and its source."""
    if not result["answers"]:
        return {name: result[name] for name in ("status", "error")}
    best = result["answers"][0]
    names = ("document_id", "title", "url", "page", "start", "end")
    return {"text": best["text"], **{name: best["evidence"][0][name] for name in names}}


def stored_documents(stack, collection):
    route = f"/v1/collections/{collection}/documents"
    listed = stack.get(route, limit=1000)["documents"]
    found = (stack.get(f"{route}/{each['id']}") for each in listed)
    return [{name: each[name] for name in ("id", "title", "url", "text")} for each in found]


def without_additions(today, recorded):
    """Today's JSON, less the fields that the release did not have."""
    if isinstance(today, dict) and isinstance(recorded, dict):
        return {k: without_additions(today[k], v) for k, v in recorded.items() if k in today}
    if isinstance(today, list) and isinstance(recorded, list) and len(today) == len(recorded):
        return list(map(without_additions, today, recorded))
    return today

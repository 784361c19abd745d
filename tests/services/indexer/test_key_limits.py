"""Keys that are bound to a filter, at random against a model in plain dictionaries."""

import random
from collections import Counter

import pytest

from services.indexer.requests import serve
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import Document
from shared.contracts.errors import AsklineError, ForbiddenError, NotFoundError
from shared.contracts.source_files import Part, Pruning, Source
from shared.settings import DataSettings
from tests.files import stored_in

IDS = ["a/1", "a/2", "b/1", "b/2"]
# Each key's filter, the same as a function, and what it stamps.
KEYS = [
    ({}, lambda key, own: True, {}),
    ({"team": "red"}, lambda key, own: own.get("team") == "red", {"team": "red"}),
    ({"team": ["red", "blue"]}, lambda key, own: own.get("team") in ("red", "blue"), {}),
    ({"year": {"gte": 2020}}, lambda key, own: own.get("year", 0) >= 2020, {}),
    ({"id": {"prefix": "a/"}}, lambda key, own: key.startswith("a/"), {}),
]


@pytest.fixture
def call(tmp_path):
    def send(kind, key_filter, **fields):
        request = kind(collection="default", key_filter=key_filter, **fields)
        try:
            received = ask.IndexerRequest.model_validate_json(request.model_dump_json())
            return serve(DataSettings(home=tmp_path), received)
        except AsklineError as error:
            return type(error)

    send(ask.Put, {}, parts=[])
    return send


def test_a_key_reads_and_changes_only_what_is_inside_its_filter(call, tmp_path):
    rng, model, outcomes = random.Random(3), {}, Counter()
    for _ in range(40):
        (bound, allows, stamp), key = rng.choice(KEYS), rng.choice(IDS)
        inside = {k for k, own in model.items() if allows(k, own)}
        action = rng.choice(["put"] * 6 + ["delete", "delete", "prune"])
        if action == "put":
            given = {"team": rng.choice(["red", "blue", "green"]), "year": rng.choice([2019, 2021])}
            own = {name: value for name, value in given.items() if rng.random() < 0.7}
            source = Source(origin="o", name=f"{key}.txt", digest="1")
            part = Part(source=source, documents=[Document(id=key, text="Mill.", metadata=own)])
            own = {"folder": key[0], "type": "txt"} | stamp | own
            is_done = allows(key, own) and (key in inside or key not in model)
            assert (call(ask.Put, bound, parts=[part]) is not ForbiddenError) == is_done
            model |= {key: own} if is_done else {}
        elif action == "delete":
            is_done = key in inside
            assert (call(ask.Delete, bound, document_id=key) is not NotFoundError) == is_done
            model = {k: own for k, own in model.items() if not (is_done and k == key)}
        else:
            is_done = bool(inside)
            pruning = Pruning(origin="o", keep={})
            assert call(ask.Prune, bound, pruning=pruning).deleted == len(inside)
            model = {k: own for k, own in model.items() if k not in inside}
        outcomes[action, is_done] += 1
        found = stored_in(tmp_path).index().search([], 9)
        assert {passage.document_id: passage.metadata for passage in found} == model

        (bound, allows, _), key = rng.choice(KEYS), rng.choice(IDS)
        seen = {k: own for k, own in model.items() if allows(k, own)}
        page, summary = call(ask.ListDocuments, bound, after="", limit=9), call(ask.Describe, bound)
        assert {each.id: each.metadata for each in page.documents} == seen
        assert page.total == summary.documents == summary.passages == len(seen)
        values = {(name, str(value)) for own in seen.values() for name, value in own.items()}
        assert {(f.name, value) for f in summary.fields for value in f.values} == values
        assert {p.document_id for p in call(ask.Sample, bound).passages} == seen.keys()
        assert call(ask.ListFiles, bound, origin="o").rows.keys() == {f"{k}.txt" for k in seen}
        for kind, more in ((ask.Get, {}), (ask.GetPassage, {"at": 0})):
            assert (call(kind, bound, document_id=key, **more) is NotFoundError) != (key in seen)
    assert len(outcomes) == 6, outcomes


def test_a_key_cannot_put_its_document_among_another_teams(call):
    def put(bound, teams):
        document = Document(id="a", text=str(bound), metadata={"team": teams})
        return call(ask.Put, bound, parts=[Part(documents=[document])])

    assert put({"team": "red"}, ["red", "blue"]) is ForbiddenError
    assert put({}, ["red", "blue"]).added == 1
    assert put({"team": "red"}, ["red", "blue"]).replaced == 1
    assert put({"team": "red"}, ["red", "green"]) is ForbiddenError

"""The Python client, on a real stack."""

import asyncio
import inspect
from typing import get_type_hints

import pytest
from pydantic import TypeAdapter

import askline_client as api
from askline_client import documents, options, results, streams

MILL = "When did the mill close?"
ODD_IDS = ["..", "a/../b", "50% off?#x", "é &=+", "%2F"]


@pytest.fixture
def client(stack):
    with api.Client(str(stack.http.base_url)) as opened:
        yield opened


def test_both_clients_have_the_same_calls():
    def calls(kind):
        found = inspect.getmembers(kind, inspect.isfunction)
        return {name: inspect.signature(call) for name, call in found if name[0] != "_"}

    assert calls(api.Client) == calls(api.AsyncClient)


def test_the_async_client_asks_follows_and_runs_batches(stack):
    async def use():
        async with api.AsyncClient(str(stack.http.base_url)) as client:
            result, found = await asyncio.gather(client.ask(MILL), client.search(MILL))
            job = await client.submit(MILL, cache=False)
            events = [event async for event in client.events(job)]
            assert events[-1] == await client.job(job)
            assert "1974" in found.passages[0].text
            # A notebook calls the blocking client from within a running loop.
            with api.Client(str(stack.http.base_url)) as blocking:
                assert list(blocking.events(job))[-1] == events[-1]
            return [result, events[-1], *[each async for each in client.batch([MILL])]]

    assert [result.answers[0].text for result in asyncio.run(use())] == ["1974"] * 3


def test_a_batch_comes_in_order_across_pages_and_past_a_failure(client, monkeypatch):
    monkeypatch.setattr(streams, "PAGE_SIZE", 2)
    asked = [MILL, {"question": "Why?", "collection": "ghost"}, "Who built the mill?"]
    batch = client.submit_batch(iter(asked))
    first, failed, last = client.batch_results(batch)
    assert (first.answers[0].text, last.answers[0].text) == ("1974", "Edith Callow")
    assert (failed.status, failed.error.status) == ("failed", 404)
    assert list(client.batch_results(batch, offset=2)) == [last]
    assert list(client.batch([])) == []


def test_ids_and_metadata_stay_text(client):
    where, metadata = {"collection": "odd-client"}, {"a&b=": 'c"; d#'}
    client.put_documents(({"id": i, "text": i, "metadata": metadata} for i in ODD_IDS), **where)
    assert [client.get_document(i, **where).text for i in ODD_IDS] == ODD_IDS
    assert client.put_documents([client.get_document("..", **where)], **where).unchanged == 1
    assert client.delete_document("..", **where).deleted == 1
    report = client.upload(("é; 1.txt", b"A pier."), ("x.pdf", b"?"), metadata=metadata, **where)
    assert [file.status for file in report.files] == ["ingested", "failed"]
    listed = {document.id for document in client.documents(filter=metadata, **where)}
    assert listed == {*ODD_IDS[1:], "é; 1.txt"}


def test_documents_are_listed_past_the_first_page(client):
    ids = [f"{number:03}" for number in range(101)]
    client.put_documents([{"id": i, "text": ""} for i in ids], collection="paged")
    assert [document.id for document in client.documents(collection="paged")] == ids


@pytest.mark.parametrize(
    ("call", "kind", "cause", "has_job"),
    [
        (lambda c: c.ask(" "), api.InvalidRequestError, "the question is empty", False),
        (lambda c: c.ask("\ud800"), api.InvalidRequestError, "question", False),
        (lambda c: c.ask(MILL, topk=1), api.InvalidRequestError, "topk", False),
        (lambda c: c.search("x" * 300_000), api.TooLargeError, "256,000 bytes", False),
        (lambda c: c.ask(MILL, collection="ghost"), api.NotFoundError, "ghost", True),
        (lambda c: c.ask(MILL, timeout_ms=1, cache=False), api.TimedOutError, "timed out", True),
        (lambda c: list(c.events("0")), api.NotFoundError, "no such job", False),
        (lambda c: c.collection("default/documents"), api.InvalidRequestError, "named", False),
        (lambda c: c.submit_batch(MILL), api.InvalidRequestError, "a list", False),
    ],
)
def test_errors_are_typed_and_give_the_cause(client, call, kind, cause, has_job):
    with pytest.raises(kind, match=cause) as raised:
        call(client)
    assert bool(raised.value.job_id) == has_job


def outline(schema, named, path=""):
    """A line for each field, at any depth, with each type that it may have."""
    if "$ref" in schema:
        return outline(named[schema["$ref"].rpartition("/")[2]], named, path)
    found = {f"{path}: {schema['type']}"} if "type" in schema else set()
    found |= {f"{path}.{name} is required" for name in schema.get("required", ())}
    found |= {f"{path} = {value}" for value in schema.get("enum", ())}
    inner = [(path, each) for each in schema.get("anyOf", ())]
    inner += [(f"{path}.{name}", each) for name, each in schema.get("properties", {}).items()]
    inner += [(f"{path}[{n}]", each) for n, each in enumerate(schema.get("prefixItems", ()))]
    inner += [(f"{path}[]", schema.get(part)) for part in ("items", "additionalProperties")]
    return found.union(*(outline(s, named, p) for p, s in inner if isinstance(s, dict)))


def own_outline(kind):
    schema = TypeAdapter(kind).json_schema()
    return outline(schema, schema.get("$defs"))


@pytest.fixture(scope="module")
def openapi(stack):
    return stack.http.get("/openapi.json").json()


@pytest.mark.parametrize(
    ("route", "model"),
    [
        ("post /v1/ask", results.Result),
        ("post /v1/search", results.SearchResult),
        ("post /v1/jobs", results.Accepted),
        ("get /v1/jobs/{job_id}", results.Result),
        ("get /v1/batches/{batch_id}", results.BatchPage),
        ("get /v1/collections", documents.CollectionList),
        ("get /v1/collections/{collection}", documents.Collection),
        ("post /v1/collections/{collection}/files", documents.UploadReport),
        ("post /v1/collections/{collection}/documents", documents.Changes),
        ("get /v1/collections/{collection}/documents", documents.DocumentPage),
        ("get /v1/collections/{collection}/documents/{document_id}", documents.Document),
    ],
)
def test_replies_have_the_fields_of_the_openapi_document(openapi, route, model):
    method, path = route.split()
    responses = openapi["paths"][path][method]["responses"]
    schema = responses[min(responses)]["content"]["application/json"]["schema"]
    served, own = outline(schema, openapi["components"]["schemas"]), own_outline(model)
    assert own <= served
    # The client may ask for less, and may take any string in place of a list of values.
    closed = {line.partition(" = ")[0] for line in own if " = " in line}
    missing = {line for line in served - own if ": " in line or line.partition(" = ")[0] in closed}
    assert not missing


def test_options_are_those_of_the_openapi_document(openapi):
    schemas = openapi["components"]["schemas"]
    for own, name in ((options.Question, "Question"), (options.NewDocument, "Document")):
        served = schemas[name]
        assert set(get_type_hints(own)) == set(served["properties"])
        assert own.__required_keys__ == set(served["required"])
    for field, kind in get_type_hints(options.Question).items():
        served = outline(schemas["Question"]["properties"][field], schemas)
        assert field == "filter" or own_outline(kind) == served, field
    upload = openapi["paths"]["/v1/collections/{collection}/files"]["post"]["parameters"]
    in_query = {each["name"] for each in upload if each["in"] == "query"}
    assert set(get_type_hints(options.UploadOptions)) == in_query

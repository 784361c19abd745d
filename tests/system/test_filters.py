"""Filters, searches and bound keys, through a real stack."""

import json
import re
import subprocess
from pathlib import Path

import httpx
import pytest

from services.gateway.access.keyring import Key, digest_of, editing_keys
from tests.system.examples import is_part

DOCS = Path(__file__).parents[2] / "docs/reference"
SHARED = "/v1/collections/teams"
MILL = {"question": "When did the mill close?", "collection": "teams"}
# Whatever shows that the blue team's document was seen.
BLUE = re.compile("1990|blue|Quillfeather|codename", re.IGNORECASE)
DOCUMENTS = [
    {
        "id": "red.md",
        "text": "# Mill\n## What is a sluice?\nA sluice is a gate for water.\n"
        "## History\nThe mill closed in 1974.",
        "metadata": {"team": "red", "year": 2021},
    },
    {
        "id": "blue.md",
        "text": "# Mill\n## What is Quillfeather?\nQuillfeather is a company that owns mills.\n"
        "## History\nThe mill closed in 1990.",
        "metadata": {"team": "blue", "year": 2023, "codename": "Quillfeather"},
    },
]


@pytest.fixture(scope="module")
def teams(stack, tmp_path_factory, eventually):
    """A client for each team's key, and one for a key with no filter."""
    path, filters = tmp_path_factory.mktemp("keys") / "keys.json", {"all": {}}
    filters |= {team: {"team": team} for team in ("red", "blue")}
    with editing_keys(path) as keys:
        keys += (Key(name=n, digest=digest_of(f"secret-{n}"), filter=f) for n, f in filters.items())
    source = {"origin": "/docs", "digest": "1"}
    parts = [{"source": source | {"name": d["id"]}, "documents": [d]} for d in DOCUMENTS]
    stack.http.post(f"{SHARED}/sources", json={"parts": parts}).raise_for_status()
    with stack.gateway(keys_file=path) as gateway:
        # An answer is not cached while its collection is still changing.
        eventually(lambda: stack.is_settled("teams"))
        options = {"base_url": gateway.http.base_url, "timeout": 90, "trust_env": False}
        clients = {
            n: httpx.Client(headers={"X-API-Key": f"secret-{n}"}, **options) for n in filters
        }
        yield clients
        for client in clients.values():
            client.close()


def first_answer(result):
    return next((answer["text"] for answer in result["answers"]), None)


def test_a_search_gives_passages_with_their_sources_and_runs_no_reader(teams):
    body = MILL | {"top_k": 2, "filter": {"year": {"lt": 2022}}, "mode": "fast"}
    found = teams["all"].post("/v1/search", json=body).json()
    best, second = found["passages"]
    assert best.pop("score") > second["score"]
    assert DOCUMENTS[0]["text"][best.pop("start") : best.pop("end")] == best["text"]
    assert best == {
        "document_id": "red.md",
        "title": "",
        "url": "red.md#history",
        "page": None,
        "section": ["Mill", "History"],
        "text": "## History\nThe mill closed in 1974.",
        "metadata": {"folder": "", "type": "md", "team": "red", "year": 2021},
    }
    assert [*found["timings_ms"]] == [
        "question_analysis",
        "collection_retrieval",
        "qplm_annotation",
    ]
    again = teams["all"].post("/v1/search", json=body).json()
    assert (again["cached"], again["passages"][1]) == (True, second)
    same = body | {"mode": "thorough", "web": False}
    assert first_answer(teams["all"].post("/v1/ask", json=same).json()) == "1974"


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/v1/ask", MILL | {"filter": {"year": {"after": 1}}}, 422, "unknown operator 'after'"),
        ("/v1/ask", MILL | {"filter": {"tema": "red"}}, 422, "no document has the field 'tema'"),
        ("/v1/ask", MILL | {"key_filter": {}}, 422, "key_filter"),
        ("/v1/search", MILL | {"filter": {"tema": "red"}}, 422, "There are: id, codename, folder"),
        ("/v1/search", MILL | {"top_k": 101}, 422, "top_k"),
        ("/v1/search", MILL | {"timeout_ms": 1, "cache": False}, 504, "timed out"),
        ("/v1/batches", {"questions": [MILL | {"filter": {"team": []}}]}, 422, "empty list"),
        (f"{SHARED}/documents", DOCUMENTS[0] | {"metadata": {"a": "x" * 1001}}, 422, "too long"),
        (f"{SHARED}/suggestions?filter=tema=red", None, 422, "the field 'tema'"),
        (f"{SHARED}/documents?filter=team", None, 422, "NAME=VALUE"),
    ],
)
def test_errors_name_their_cause(teams, path, body, status, cause):
    response = teams["all"].request("POST" if body else "GET", path, json=body)
    assert (response.status_code, cause in response.json()["detail"]) == (status, True)


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/v1/ask", MILL | {"explain": True}),
        ("/v1/ask", MILL | {"filter": {"team": ["red", "blue"]}}),
        ("/v1/ask", MILL | {"filter": {"year": 2023}}),
        ("/v1/ask", MILL | {"question": "What does Quillfeathr own?"}),
        ("/v1/ask", MILL | {"filter": {"nothing": 1}}),
        ("/v1/search", MILL | {"filter": {"id": {"prefix": ""}}}),
        ("/v1/collections", None),
        (SHARED, None),
        (f"{SHARED}/documents", None),
        (f"{SHARED}/sources?origin=/docs", None),
        (f"{SHARED}/suggestions", None),
    ],
)
def test_no_route_shows_a_key_what_is_outside_its_filter(teams, path, body):
    """The other key asks first, so its answer is in the cache, under the same Idempotency-Key."""
    once = {"Idempotency-Key": json.dumps([path, body])}
    everything, own = (
        teams[name].request("POST" if body else "GET", path, json=body, headers=once)
        for name in ("all", "red")
    )
    assert own.status_code == everything.status_code
    # A job's id is random digits.
    shown = [re.sub(r'"id":"[0-9a-f]{32}"|[0-9]*\.[0-9]+', "", r.text) for r in (everything, own)]
    assert [bool(BLUE.search(text)) for text in shown] == [True, False]


def test_what_is_outside_is_answered_for_as_what_does_not_exist(teams):
    for method, path in (
        ("GET", f"{SHARED}/documents/NAME.md"),
        ("DELETE", f"{SHARED}/documents/NAME.md"),
        ("GET", f"{SHARED}/passage?document_id=NAME.md&at=20"),
        ("GET", f"{SHARED}/documents?filter=codeNAME=x"),
    ):
        hidden = "name" if "filter" in path else "blue"
        there, absent = (
            teams["red"].request(method, path.replace("NAME", name)) for name in (hidden, "grey")
        )
        assert there.is_client_error and there.text == absent.text.replace("grey", hidden)
    assert teams["blue"].get(f"{SHARED}/passage?document_id=blue.md&at=20").is_success
    assert teams["red"].get(SHARED).json()["documents"] == 1
    asked = teams["all"].get(f"{SHARED}/suggestions?filter=team=red").json()["questions"]
    assert asked and not BLUE.search(str(asked))


def test_jobs_in_flight_their_events_and_batches_keep_to_each_key(teams, stack, eventually):
    body = MILL | {"top_k": 3}
    with stack.frozen("question_analysis"):
        jobs = [teams[n].post("/v1/jobs", json=body).json()["id"] for n in ("blue", "red", "red")]
    assert jobs[0] != jobs[1] == jobs[2]
    for name, job, year in (("blue", jobs[0], "1990"), ("red", jobs[1], "1974")):
        events = teams[name].get(f"/v1/jobs/{job}/events").text
        for result in (
            json.loads(events.rpartition("data: ")[2]),
            teams[name].get(f"/v1/jobs/{job}").json(),
        ):
            assert first_answer(result) == year
            cited = result["related"] + [e for a in result["answers"] for e in a["evidence"]]
            assert {each["document_id"] for each in cited} == {f"{name}.md"}

    rows = [MILL["question"], MILL | {"filter": {"year": [2021, 2023]}}]
    batch = {"questions": rows, "collection": "teams", "filter": {"year": 2023}}
    for name, expected in (("red", [None, "1974"]), ("blue", ["1990", "1990"])):
        place = teams[name].post("/v1/batches", json=batch).headers["location"]
        eventually(lambda name=name, place=place: teams[name].get(place).json()["done"] == 2)
        assert list(map(first_answer, teams[name].get(place).json()["results"])) == expected


def test_a_key_writes_only_inside_its_filter(teams, askline, write, monkeypatch):
    red, blue, yard = teams["red"], teams["blue"], "/v1/collections/yard"
    upload = {"file": ("pier.txt", b"The pier is long.")}
    assert red.post(f"{yard}/files?metadata=v=2", files=upload).json()["added"] == 1
    expected = {"folder": "", "type": "txt", "v": "2", "team": "red"}
    for refused in (
        blue.post(f"{yard}/files?metadata=v=2", files=upload),
        blue.post(f"{yard}/documents", json=[{"id": k, "text": "A."} for k in ("a", "pier.txt")]),
        blue.post(f"{yard}/documents", json={"id": "b", "text": "A.", "metadata": {"team": "red"}}),
    ):
        assert refused.status_code == 403
    assert blue.post(f"{yard}/prune", json={"origin": "upload", "keep": {}}).json()["deleted"] == 0
    (listed,) = teams["all"].get(f"{yard}/documents").json()["documents"]
    assert (
        listed["metadata"] == red.get(f"{yard}/documents/pier.txt").json()["metadata"] == expected
    )

    monkeypatch.setenv("ASKLINE_API_KEY", "secret-blue")
    through = ("--url", blue.base_url, "-c", "yard")
    folder = write("docs/quays/dock.txt", "The dock is long.").parents[1]
    askline("ingest", folder, "--metadata", "v=3", "--prune", *through)
    found = askline("search", "What is long?", "--filter", "v>=2", "--json", *through).stdout
    assert [hit["metadata"] for hit in json.loads(found)["passages"]] == [
        {"folder": "quays", "type": "txt", "v": "3", "team": "blue"}
    ]


def test_the_curl_examples_of_the_docs_give_what_the_docs_show(stack, write):
    """Each JSON block shows a part of the reply to the last command before it."""
    folder, ran, reply = write("mill.md", "The mill closed in 1974.").parent, 0, None
    search = (DOCS / "api.md").read_text().partition("## Searching")[2].partition("\n## ")[0]
    page = (DOCS / "filters.md").read_text() + search
    for language, block in re.findall(r"```(sh|json)\n(.*?)```", page, re.DOTALL):
        if language == "json":
            assert is_part(json.loads(block), reply), reply
        for command in re.findall(r"^curl .*(?:\n .*)*", block, re.MULTILINE):
            command = command.replace("localhost:8000", str(stack.http.base_url).rstrip("/"))
            command = command.replace("curl", "curl --noproxy '*' --fail-with-body", 1)
            done = subprocess.run(["sh", "-c", command], cwd=folder, capture_output=True)
            assert done.returncode == 0, (command, done.stdout)
            reply, ran = json.loads(done.stdout), ran + 1
    assert ran == page.count("curl ") > 4

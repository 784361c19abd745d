"""API keys, rate limits, and other sites' pages."""

import pytest

from services.gateway.access.keyring import Key, digest_of, editing_keys

ADMIN = "an-administrators-key"
MILL = {"question": "When did the mill close?"}


def bearer(name):
    return {"Authorization": f"Bearer secret-of-{name}"}


@pytest.fixture(scope="module")
def keyed(stack, tmp_path_factory):
    path = tmp_path_factory.mktemp("keys") / "keys.json"
    with editing_keys(path) as keys:
        for name, fields in {
            "asker": {"scopes": ["ask"], "collections": ["default"]},
            "other": {"scopes": ["ask"]},
            "loader": {"scopes": ["ingest"], "collections": ["crates"]},
            "slow": {"rate_limit": 0.05},
            "leaver": {},
        }.items():
            keys.append(Key(name=name, digest=digest_of(f"secret-of-{name}"), **fields))
    with stack.gateway(keys_file=path, api_keys=ADMIN, log_level="debug") as gateway:
        gateway.keys_file = path
        yield gateway


@pytest.mark.parametrize(
    ("name", "method", "path", "body", "status"),
    [
        ("nobody", "POST", "/v1/ask", MILL, 401),
        ("nobody", "GET", "/v1/stages", None, 401),
        ("nobody", "GET", "/readyz", None, 200),
        ("asker", "POST", "/v1/ask", MILL, 200),
        ("asker", "POST", "/v1/ask", MILL | {"collection": "crates"}, 403),
        ("asker", "POST", "/v1/batches", {"questions": [MILL | {"collection": "crates"}]}, 403),
        ("asker", "GET", "/v1/collections/crates", None, 403),
        ("asker", "GET", "/v1/collections/default/documents", None, 403),
        ("asker", "DELETE", "/v1/collections/default/documents/mill", None, 403),
        ("loader", "POST", "/v1/collections/crates/documents", {"id": "a", "text": "A."}, 200),
        ("loader", "POST", "/v1/collections/default/documents", {"id": "a", "text": "A."}, 403),
        ("loader", "POST", "/v1/jobs", MILL | {"collection": "crates"}, 403),
        ("loader", "POST", "/v1/annotate", {"text": "A."}, 403),
    ],
)
def test_a_key_does_only_what_it_is_for(keyed, name, method, path, body, status):
    assert keyed.http.request(method, path, json=body, headers=bearer(name)).status_code == status


def test_a_job_or_batch_is_visible_only_to_its_key(keyed):
    for route, body, more in (
        ("/v1/jobs", MILL | {"cache": False}, ["", "/events"]),
        ("/v1/batches", {"questions": [MILL]}, [""]),
    ):
        places = {
            name: keyed.http.post(
                route, json=body, headers=bearer(name) | {"Idempotency-Key": "same"}
            ).headers["location"]
            for name in ("asker", "other")
        }
        for path in (places["asker"] + ending for ending in more):
            assert keyed.http.get(path, headers=bearer("asker")).status_code == 200
            assert keyed.http.get(path, headers=bearer("other")).status_code == 404
    listed = keyed.http.get("/v1/collections", headers=bearer("asker")).json()["collections"]
    assert [collection["name"] for collection in listed] == ["default"]


def test_a_rate_limit_holds_across_gateways(keyed, stack):
    with stack.gateway(keys_file=keyed.keys_file) as second:
        assert keyed.http.get("/v1/stages", headers=bearer("slow")).status_code == 200
        refused = second.http.get("/v1/stages", headers=bearer("slow"))
        assert (refused.status_code, 10 < int(refused.headers["retry-after"]) <= 20) == (429, True)
        assert second.http.get("/v1/stages", headers=bearer("other")).status_code == 200


def test_a_revoked_key_stops_working_and_no_key_is_logged(keyed, eventually, askline, monkeypatch):
    monkeypatch.setenv("ASKLINE_KEYS_FILE", str(keyed.keys_file))
    assert keyed.http.get("/v1/stages", headers=bearer("leaver")).status_code == 200
    askline("keys", "revoke", "leaver")
    eventually(lambda: keyed.http.get("/v1/stages", headers=bearer("leaver")).status_code == 401)
    ask = ("ask", MILL["question"], "--url", keyed.http.base_url)
    assert "ASKLINE_API_KEY" in askline(*ask, status=2).stderr
    monkeypatch.setenv("ASKLINE_API_KEY", ADMIN)
    assert askline(*ask).stdout.startswith("1974")
    assert "secret-of" not in keyed.process.log()
    assert ADMIN not in keyed.process.log()


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "https://elsewhere.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Host": "rebound.example", "Sec-Fetch-Site": "same-origin"}, 403),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "[::1]:1"}, 200),
        ({"Host": "gateway:8000"}, 200),
    ],
)
def test_only_the_gateways_own_pages_may_call_it(stack, headers, status):
    assert stack.http.post("/v1/ask", json=MILL, headers=headers).status_code == status

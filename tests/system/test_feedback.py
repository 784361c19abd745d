"""Feedback and unanswered questions, through a real stack that keeps them for seven days."""

import json
import re
import shlex
import subprocess
from itertools import count

import httpx
import pytest

import askline_client
from services.gateway.access.keyring import Key, digest_of, editing_keys
from shared.queues.keys import record_key
from tests.feedback import PAGE
from tests.system.examples import is_part

CLOSED, CUP = "When did the mill close?", "Who won the football cup?"
TEXT = "The mill closed in 1974. Edith Callow built it."
JSON = {"Content-Type": "application/json"}
_numbers = count()


class Site:
    """A collection of its own, as one key sees it."""

    def __init__(self, http, name):
        self.http, self.name, self.path = http, name, f"/v1/collections/{name}"

    def post(self, route, **body):
        body = {"collection": self.name, **body}
        return self.http.post(route, json=body).raise_for_status().json()

    def ask(self, question, **fields):
        return self.post("/v1/ask", question=question, **fields)

    def say(self, job_id, **said):
        return self.http.post(f"/v1/jobs/{job_id}/feedback", content=json.dumps(said), headers=JSON)

    def get(self, what, **parameters):
        return self.http.get(f"{self.path}/{what}", params=parameters).raise_for_status().json()

    def counts(self):
        return {group["question"]: group["count"] for group in self.get("unanswered")["groups"]}


@pytest.fixture
def site(stack):
    site = Site(stack.http, f"feedback{next(_numbers)}")
    documents = [{"id": t, "text": TEXT, "metadata": {"team": t}} for t in ("red", "blue")]
    stack.http.post(f"{site.path}/documents", json=documents).raise_for_status()
    return site


def test_any_result_takes_feedback_and_the_last_one_stands(stack, site, eventually):
    before = stack.metrics()
    fields = {"topic": "the mill", "filter": {"team": "red"}}
    asked = site.ask(CLOSED, cache=False, **fields)["id"]
    job = site.post("/v1/jobs", question=CLOSED, cache=False)["id"]
    batch = site.post("/v1/batches", questions=[CUP, CLOSED])["id"]
    eventually(lambda: stack.http.get(f"/v1/batches/{batch}").json()["status"] == "done")
    eventually(lambda: stack.job(job)["status"] == "answered")
    in_batch = stack.http.get(f"/v1/batches/{batch}").json()["results"][1]["id"]
    # A long batch outlives the records of its first questions.
    stack.redis().delete(record_key(in_batch))
    for job_id in (asked, job, in_batch):
        assert site.say(job_id, helpful=True).json() == {"id": job_id, "replaced": False}
    assert site.say(asked, helpful=False, answer="in 1974", document_id="red").json()["replaced"]

    first = site.get("feedback", limit=2)
    last = site.get("feedback", after=first["next"])
    rows = first["feedback"] + last["feedback"]
    assert [(row["id"], row["answers"]) for row in rows] == [
        (job, ["1974"]),
        (in_batch, ["1974"]),
        (asked, ["in 1974"]),
    ]
    assert last["next"] is None
    assert (fields | {"question": CLOSED, "document_ids": ["red"]}).items() <= rows[2].items()
    given = rows[2]["given"]
    assert (given["document_id"], TEXT[given["start"] : given["end"]]) == ("red", "1974")
    names = [("askline_feedback_total", helpful) for helpful in ("true", "false")]
    assert [stack.metrics()[name] - before[name] for name in names] == [3, 1]


def test_feedback_that_cannot_be_taken_says_why(stack, site):
    asked = site.ask(CLOSED)["id"]
    search = site.post("/v1/search", question=CLOSED)["id"]
    failed = stack.ask(collection="absent").json()["id"]
    for job_id, said, status, cause in (
        (asked, {"answer": "x" * 5001}, 422, "answer: it has 5,001 characters"),
        (asked, {"answer": " "}, 422, "answer: it is empty"),
        (asked, {"answer": "\ud800"}, 422, "answer"),
        (asked, {"answer": "a", "document_id": "x" * 1001}, 422, "document_id"),
        (asked, {"document_id": "red"}, 422, "give that too"),
        (asked, {"stars": 5}, 422, "stars"),
        (search, {}, 422, "a search"),
        (failed, {}, 409, "failed"),
        ("0" * 32, {}, 404, "no such job"),
    ):
        refused = site.say(job_id, helpful=False, **said)
        assert (refused.status_code, cause in refused.json()["detail"]) == (status, True), said
    assert site.get("feedback")["feedback"] == []
    assert stack.http.get("/v1/collections/absent/unanswered").status_code == 404


def test_every_way_of_asking_counts_once_and_searches_do_not(stack, site, eventually):
    # An answer is not cached while its collection is still changing.
    eventually(lambda: stack.is_settled(site.name))
    nothing = {"filter": {"team": "green"}}
    assert site.post("/v1/search", question="Any lorries?", **nothing)["status"] == "no_answer"
    with stack.frozen("answer_assembly"):
        shared = {site.post("/v1/jobs", question=CUP)["id"] for _ in range(2)}
        assert len(shared) == 1
        pending = site.say(*shared, helpful=True)
        assert (pending.status_code, "pending" in pending.json()["detail"]) == (409, True)
    eventually(lambda: stack.job(*shared)["status"] == "no_answer")
    cached = site.ask(CUP)
    assert cached["cached"]
    once = {"json": {"question": CUP, "collection": site.name}, "headers": {"Idempotency-Key": "k"}}
    assert len({stack.http.post("/v1/ask", **once).json()["id"] for _ in range(2)}) == 1
    site.post("/v1/batches", questions=["Which team won the football cup?", CLOSED])
    # This one is unanswered already, and the next is by its thumbs-down alone.
    site.say(cached["id"], helpful=False).raise_for_status()
    site.say(site.ask("Who built the mill?")["id"], helpful=False).raise_for_status()

    eventually(lambda: site.counts() == {CUP: 5, "Who built the mill?": 1}, seconds=20)
    report = site.get("unanswered", limit=1)
    assert (report["kept_days"], report["total"]) == (7, 6)
    assert [group["others"] for group in report["groups"]] == [["Which team won the football cup?"]]


def test_a_key_reaches_only_its_own_jobs_and_its_own_teams_questions(
    stack, site, tmp_path, eventually
):
    options = {
        "all": {},
        "red": {"filter": {"team": "red"}},
        "red-asker": {"filter": {"team": "red"}, "scopes": ("ask",)},
        "blue": {"filter": {"team": "blue"}},
    }
    with editing_keys(tmp_path / "keys.json") as keys:
        keys += (Key(name=name, digest=digest_of(name), **own) for name, own in options.items())
    with stack.gateway(keys_file=tmp_path / "keys.json") as gateway:

        def as_key(name):
            gateway.http.headers = httpx.Headers({"X-API-Key": name})
            return Site(gateway.http, site.name)

        asked = as_key("red-asker").ask(CLOSED)["id"]
        in_batch = as_key("red-asker").post("/v1/batches", questions=[CUP])["id"] + "0" * 8
        as_key("blue").ask("Is there a car park?")
        for job_id in (asked, in_batch):
            assert as_key("red").say(job_id, helpful=False).status_code == 404
        assert as_key("red-asker").say(asked, helpful=False).status_code == 200
        for what in ("unanswered", "feedback"):
            assert as_key("red-asker").http.get(f"{site.path}/{what}").status_code == 403
        eventually(lambda: len(as_key("all").counts()) == 3, seconds=20)
        assert as_key("red").counts() == {CLOSED: 1, CUP: 1}
        assert as_key("blue").counts() == {"Is there a car park?": 1}
        assert as_key("blue").get("feedback")["feedback"] == []
        (row,) = as_key("red").get("feedback")["feedback"]
        assert (row["filter"], "answers" in row) == ({"team": "red"}, False)


def test_the_examples_of_the_docs_give_what_the_docs_show(stack, askline, monkeypatch, tmp_path):
    """But for the fit, which tests/askline/training/test_thresholds.py runs."""
    monkeypatch.setenv("ASKLINE_HOME", str(stack.settings.home))
    monkeypatch.chdir(tmp_path)
    printed, reply = "", None
    for language, block in re.findall(r"```(sh|json)\n(.*?)```", PAGE, re.DOTALL):
        if language == "json":
            assert is_part(json.loads(block), reply), reply
            continue
        for command in re.findall(r"^askline ((?!train).*)", block, re.MULTILINE):
            printed += askline(*shlex.split(command)).stdout
        if "curl" in block:
            script = re.sub(r"(?m)^askline .*", "", block)
            script = script.replace("localhost:8000", str(stack.http.base_url).rstrip("/"))
            script = script.replace("curl", r"curl --noproxy '*' --fail-with-body -w '\n'")
            done = subprocess.run(["sh", "-ec", script], capture_output=True, check=True)
            reply = json.loads(done.stdout.splitlines()[-1])
    for line in ("How many trays", "exact_match", "deleted 0 feedback", "deleted 1 feedback"):
        assert line in printed


def test_the_client_sends_feedback_and_its_own_retry_keys_keep_no_job_longer(stack, site):
    with askline_client.Client(str(stack.http.base_url)) as client:
        plain, keyed = (
            client.ask(CLOSED, collection=site.name, cache=False, idempotency_key=key)
            for key in (None, site.name)
        )
        client.feedback(plain.id, helpful=False, answer="in 1974", document_id="red")
    (row,) = site.get("feedback")["feedback"]
    assert (row["answers"], row["document_ids"]) == (["in 1974"], ["red"])
    may_go_early = [stack.redis().hexists(record_key(r.id), "delivered") for r in (plain, keyed)]
    assert may_go_early == [True, False]


def test_the_checks_of_suggestions_count_as_nobodys_questions(stack, site):
    faq = {"id": "faq", "text": "# Help\n\n## Is the mill open in winter?\n\nIt opens on Sundays."}
    stack.http.post(f"{site.path}/documents", json=faq).raise_for_status()
    broker = stack.redis()
    before = set(broker.keys(record_key("*")))
    site.get("suggestions")
    checks = [broker.hgetall(key) for key in set(broker.keys(record_key("*"))) - before]
    checks = [record for record in checks if site.name in str(record) and "reader:" in str(record)]
    assert checks and not any("asked:" in str(list(record)) for record in checks)


def test_feedback_has_the_small_limit_of_a_question(site):
    assert site.say("0" * 32, helpful=True, answer="x" * 300_000).status_code == 413

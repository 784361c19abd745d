"""The HTTP interface, on one running stack with two retrieval replicas."""

import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import jsonschema_rs
import pytest

from askline.local.pipeline import Pipeline
from services.gateway.openapi import EXAMPLES
from shared.contracts.request import Question
from shared.plans.stages import CLASSIFIER, QUEUES, STAGES, WEB


def test_every_service_is_a_process_of_its_own(stack):
    status = stack.status()
    services = sorted(process["service"] for process in status["processes"])
    assert services == sorted(["broker", "gateway", "collection_retrieval", *QUEUES])
    assert len({process["pid"] for process in status["processes"]}) == len(services)
    assert list(status["queues"]) == list(QUEUES)
    assert stack.http.get("/healthz").status_code == stack.http.get("/readyz").status_code == 200


def test_the_queues_and_one_process_give_the_same_answers(stack, eventually):
    eventually(lambda: stack.http.get("/v1/collections/default").json()["unannotated"] == 0)
    pipeline = Pipeline(stack.settings)
    for fields in (
        {"question": "When did the mill close?"},
        {"question": "Who built it? 🦊", "topic": "the mill", "min_confidence": 0, "web": True},
        {"question": "What is a mill?"},
        {"question": "Who built the mill?", "mode": "fast", "explain": True},
        {
            "question": "When did the mill close?",
            "layers": "words,qplm",
            "ranking": "triple-vector",
        },
        {"question": "Who won the World Cup?"},
    ):
        queued = stack.ask(**fields).json()
        local = pipeline.ask(Question(**fields)).model_dump(mode="json")
        assert list(queued["timings_ms"]) == list(local["timings_ms"])
        assert queued | {"id": 0, "timings_ms": 0} == local | {"id": 0, "timings_ms": 0}


def test_an_answer_has_each_stages_wait_and_run_time(stack):
    result = stack.ask(mode="thorough").json()
    assert result["answers"][0]["text"] == "1974"
    assert list(result["timings_ms"]) == [s for s in STAGES if s not in (WEB, CLASSIFIER)]
    assert all(timing["wait"] > 0 and timing["run"] > 0 for timing in result["timings_ms"].values())


def test_a_stage_that_is_skipped_keeps_its_place_in_the_timings(stack):
    timings = stack.ask(mode="fast").json()["timings_ms"]
    assert list(timings) == [s for s in STAGES if s not in (WEB, CLASSIFIER)]
    assert timings["qplm_annotation"] == {"wait": 0, "run": 0}


def test_questions_at_the_same_time_each_get_their_own_answer(stack):
    questions = ["When did the mill close?", "Who built the mill?"] * 20
    with ThreadPoolExecutor(40) as pool:
        assert list(pool.map(stack.answer, questions)) == ["1974", "Edith Callow"] * 20


def test_a_job_is_accepted_then_polled(stack, eventually):
    accepted = stack.http.post("/v1/jobs", json={"question": "When did the mill close?"})
    assert accepted.status_code == 202
    path = f"/v1/jobs/{accepted.json()['id']}"
    assert eventually(lambda: stack.http.get(path).json()["answers"])[0]["text"] == "1974"
    assert stack.http.get("/v1/jobs/ghost").status_code == 404


def test_adding_replacing_and_deleting_reach_every_replica_at_once(stack, write):
    def answers():
        with ThreadPoolExecutor(6) as pool:
            ask = lambda _: stack.answer("When did the pier open?", collection="piers")  # noqa: E731
            return set(pool.map(ask, range(6)))

    def pier(year):
        return {"id": "pier", "text": f"The pier opened in {year}."}

    stack.http.post("/v1/collections/piers/documents", json=pier(1901))
    assert answers() == {"1901"}
    for year, route in ((1902, []), (1903, ["--url", stack.http.base_url])):
        file = write("pier.jsonl", json.dumps(pier(year)))
        assert "1 replaced" in stack.command("ingest", file, "-c", "piers", *route).stdout
        assert answers() == {str(year)}
    assert stack.http.delete("/v1/collections/piers/documents/pier").json()["deleted"] == 1
    assert answers() == {None}


def test_documents_are_listed_fetched_and_deleted_whatever_their_ids(stack):
    path, ids = "/v1/collections/odd/documents", ["..", "a/b c?#%.txt", "é🦊"]
    documents = [{"id": key, "title": "<b>", "text": "One.\r\n\x00", "url": None} for key in ids]
    assert stack.http.post(path, json={"documents": documents}).json()["added"] == 3
    page = stack.http.get(path, params={"limit": 2}).json()
    rest = stack.http.get(path, params={"after": page["next"]}).json()
    assert [d["id"] for d in page["documents"] + rest["documents"]] == ids
    assert (page["total"], rest["next"]) == (3, None)
    assert stack.http.get(f"{path}/{quote(ids[1])}").json() == documents[1]
    assert (
        "3 deleted"
        in stack.command("delete", *ids, "-c", "odd", "--url", stack.http.base_url).stdout
    )


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/v1/ask", '{"question": ""}', 422, "the question is empty"),
        ("/v1/ask", json.dumps({"question": "x" * 1001}), 422, "limit is 1,000"),
        ("/v1/ask", '{"question": "Why?", "collection": "ghost"}', 404, "no collection named"),
        ("/v1/ask", '{"question": "Why?", "topk": 1}', 422, "topk"),
        ("/v1/ask", '{"question": "\\ud800"}', 422, "unicode"),
        ("/v1/ask", '{"question": "Why?", "\\ud800": 1}', 422, ""),
        ("/v1/ask", '{"question": "Why?", "min_confidence": NaN}', 422, "min_confidence"),
        ("/v1/ask", '{"question": ', 422, "JSON"),
        ("/v1/ask", json.dumps({"question": "x" * 256_000}), 413, "256,000 bytes"),
        ("/v1/ask", "[" * 100_000, 422, "nested over 16"),
        ("/v1/collections/a/documents", "[" * 17 + "]" * 17, 422, "nested over 16"),
        ("/v1/collections/a/documents", " " * 32_000_001, 413, "ASKLINE_MAX_BODY_BYTES"),
        ("/v1/batches", json.dumps({"questions": ["Why?"] * 10_001}), 413, "limit is 10,000"),
        ("/v1/batches", '{"questions": ["Why?", {"question": 7}]}', 422, "questions.1: question"),
        (
            "/v1/ask",
            '{"question": "When did the mill close?", "timeout_ms": 1, "top_k": 9}',
            504,
            "timed out",
        ),
        ("/v1/collections/default/documents", '[{"id": "a"}]', 422, "text: Field required"),
        ("/v1/collections/A/documents", "[]", 422, "lower-case"),
        (
            "/v1/collections/default/documents",
            '[{"id": "mill", "text": "x"}, {"id": "mill", "text": "y"}]',
            422,
            "2 different documents",
        ),
        ("/v1/ghost", "{}", 404, "Not Found"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_errors_are_problem_documents_that_name_the_cause(stack, path, body, status, cause):
    response = stack.http.post(path, content=body, headers={"content-type": "application/json"})
    assert response.headers["content-type"] == "application/problem+json"
    assert response.status_code == response.json()["status"] == status
    assert cause in response.json()["detail"]
    assert stack.http.get("/readyz").is_success


def test_a_body_that_is_not_marked_as_json_is_refused(stack):
    assert stack.http.post("/v1/ask", data={"question": "Why?"}).status_code == 415


def test_metrics_count_each_stage_and_outcome(stack):
    before = stack.metrics()
    stack.ask(), stack.ask(), stack.ask("Zzz?"), stack.ask(collection="ghost")
    grown = {key: value - before[key] for key, value in stack.metrics().items()}
    outcomes = [grown["askline_questions_total", s] for s in ("answered", "no_answer", "failed")]
    assert outcomes == [2, 1, 1]
    for phase in ("wait", "run"):
        assert grown[f"askline_stage_{phase}_seconds_count", "collection_retrieval"] == 4
        assert grown[f"askline_stage_{phase}_seconds_count", "answer_assembly"] == 3
        assert grown[f"askline_stage_{phase}_seconds_sum", "answer_assembly"] > 0
    assert all(("askline_queue_depth", queue) in grown for queue in QUEUES)


def test_the_command_line_asks_through_the_gateway(stack):
    url = stack.http.base_url
    assert stack.command("ask", "When did the mill close?", "--url", url).stdout.startswith("1974")
    unknown = stack.command("ask", "Why?", "--url", url, "-c", "ghost")
    assert (unknown.returncode, "no collection named 'ghost'" in unknown.stderr) == (2, True)


def test_a_text_is_annotated_through_the_gateway(stack):
    body = stack.http.post("/v1/annotate", json={"text": "Ana defeated Bo."}).json()
    assert [(t["label"], t["answer"]) for t in body["triples"]] == [("Who", "Ana"), ("Whom", "Bo")]
    assert body["questions"][0] == {
        "question": "Who defeated Bo?",
        "answer": "Ana",
        "answer_span": [0, 3],
    }
    assert stack.http.post("/v1/annotate", json={"text": "x" * 20_001}).status_code == 422


def test_a_second_stack_on_the_same_folder_or_port_is_refused(stack, tmp_path):
    assert "already running" in stack.command("up").stderr
    taken = stack.command("up", "--home", tmp_path, "--port", stack.http.base_url.port)
    assert (taken.returncode, "Address already in use" in taken.stderr) == (2, True)


def test_logs_hold_no_question_and_no_traceback(stack):
    stack.ask("Where is the secret mill?")
    assert "secret" not in stack.log()
    assert "Traceback" not in stack.log()
    assert '"exception"' not in stack.log()


def test_bench_reports_each_stage_under_load(stack, write):
    questions = write("q.txt", "\n".join(f"When did mill {n} close?" for n in range(30)))
    bench = ("bench", "--url", stack.http.base_url, "--file", questions, "--seconds", 2)
    report = json.loads(stack.command(*bench, "--json").stdout)
    assert report["answered"] == report["sent"] > 0 < report["capacity"]
    assert report["stages"]["collection_retrieval"]["replicas"] == 2
    assert "answer_assembly" in stack.command(*bench, "--rate", 5).stdout
    assert "no collection named" in stack.command(*bench, "-c", "ghost").stderr


def test_every_example_in_the_openapi_document_fits_its_schema(stack):
    components = stack.http.get("/openapi.json").json()["components"]
    for name, example in EXAMPLES.items():
        assert components["schemas"][name]["examples"]
        schema = {"$ref": f"#/components/schemas/{name}", "components": components}
        jsonschema_rs.validate(schema, example)


def test_a_document_may_bring_its_own_blocks(stack):
    blocks = [{"kind": "heading", "start": 0, "end": 5, "level": 1}]
    blocks += [{"kind": "paragraph", "start": 6, "end": 30}]
    document = {"id": "a", "text": "Mills\nThe mill closed in 1974.", "blocks": blocks}
    added = stack.http.post("/v1/collections/own-blocks/documents", json=[document, document])
    assert added.json()["added"] == 1
    best = stack.ask("When did the mill close?", collection="own-blocks").json()["answers"][0]
    assert (best["text"], best["evidence"][0]["section"]) == ("1974", ["Mills"])


def test_a_suggestion_is_drafted_from_the_collection_and_answered_by_it(stack):
    questions = stack.http.get("/v1/collections/default/suggestions").json()["questions"]
    assert questions == ["When did the mill close?"]
    assert stack.http.get("/v1/collections/absent/suggestions").status_code == 404

"""Every public name of a running Askline. It describes a release and today's code alike.

The stack must have been started on a recording, whose documents, keys and failed jobs fill the
fields that would otherwise be empty.
"""

import csv
import json
import re
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor

from prometheus_client.parser import text_string_to_metric_families

from tests.release import samples
from tests.release.program import unused_port, write_rows
from tests.release.recording import HERE
from tests.release.survey_openapi import openapi_names

# The keys of these objects are data: the names of features, rules and collections.
KEYED_BY_DATA = {"parts", "rules", "unannotated"}
FACTS = samples.FACTS["default"]
FACT = next(iter(FACTS))


def survey(stack, scratch):
    return {
        *_package(stack.program),
        *openapi_names(stack.get("/openapi.json")),
        *_pages(stack),
        *_replies(stack),
        *_events(stack),
        *_outputs(stack, scratch),
        *_metrics("gateway", stack.http),
        *_worker(stack.program, scratch),
    }


def _fields(name, value):
    yield name
    if isinstance(value, list):
        for item in value:
            yield from _fields((*name, "[]"), item)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _fields((*name, "*" if name[-1] in KEYED_BY_DATA else key), item)


def _package(program):
    project = tomllib.loads((program.checkout / "pyproject.toml").read_text())["project"]
    yield from ((f"extra {name}",) for name in project["optional-dependencies"])
    yield from ((f"script {name}",) for name in project["scripts"])
    declared = program.run(HERE / "survey_declared.py", command=(sys.executable, "-P"))
    yield from map(tuple, json.loads(declared))


def _pages(stack):
    """The routes that the OpenAPI document leaves out. The console's files may be renamed."""
    for method, path in (("GET", "/"), ("HEAD", "/"), ("GET", "/openapi.json")):
        yield f"route {method} {path}", "status", str(stack.http.request(method, path).status_code)
    for name in (*re.findall(r'"/?console/([^"]+)"', stack.http.get("/").text), "no-such-file"):
        status = stack.http.get(f"/console/{name}").status_code
        yield "route GET /console/{name}", "status", str(status)


def _replies(stack):
    """What is really sent, where the OpenAPI document is vague or is not enforced."""
    for question in (FACT, samples.WITH_NAMESAKE):
        result = stack.post("/v1/ask", {"question": question, "explain": True, "cache": False})
        yield from _fields(("reply POST /v1/ask",), result)
    for path in ("/healthz", "/readyz", "/v1/stages"):
        yield from _fields((f"reply GET {path}",), stack.get(path))
    for path, body in (("/v1/jobs", {"question": FACT}), ("/v1/batches", {"questions": [FACT]})):
        accepted = stack.http.post(path, json=body).raise_for_status()
        if "location" in accepted.headers:
            yield f"reply POST {path}", "header Location"
    counts = stack.get(f"/v1/batches/{accepted.json()['id']}")["counts"]
    yield from _fields(("reply GET /v1/batches/{batch_id}", "counts"), counts)


def _events(stack):
    # A job that is over before anyone listens has no `queued` event.
    stack.pause("answer_assembly")
    try:
        job = stack.post("/v1/jobs", {"question": FACT, "cache": False})["id"]
        with stack.http.stream("GET", f"/v1/jobs/{job}/events") as stream:
            for line in stream.iter_lines():
                stack.resume("answer_assembly")
                kind, _, value = line.partition(": ")
                if kind == "event":
                    event = (f"event {value}",)
                elif kind == "data":
                    yield from _fields(event, json.loads(value))
    finally:
        stack.resume("answer_assembly")


def _outputs(stack, scratch):
    labelled = [
        {"question": q, "answers": [a], "answer_patterns": [a], "document_id": "mill.md"}
        for q, a in FACTS.items()
    ]
    nuggets = [{"text": samples.DEFINITIONS[samples.PERSON], "vital": True}]
    others = [
        {"question": samples.WITH_NAMESAKE, "nuggets": nuggets, "organization": 0.5},
        {"question": "Who won the Zorrin cup?", "answers": []},
    ]
    facts = write_rows(scratch / "facts.jsonl", labelled)
    mixed = write_rows(scratch / "mixed.jsonl", labelled[:1] + others)
    pages = write_rows(scratch / "pages.jsonl", samples.ROWS)
    misses, url, own = scratch / "misses.jsonl", ("--url", stack.url), ("--home", scratch / "new")
    commands = {
        "eval --retrieval": ("eval", facts, "--retrieval", "--against", "words"),
        "search": ("search", FACT),
        "analyze": ("analyze", FACT),
        "ask": ("ask", "--file", mixed, *url),
        "ask --explain": ("ask", "--file", mixed, "--explain", *url),
        "annotate": ("annotate", samples.REPLACEMENT["text"], *url),
        "classify --explain": ("classify", "--file", pages, "--explain"),
        "collections": ("collections", *url),
        "eval": ("eval", mixed, "--misses", misses, *url),
        "status": ("status",),
        "jobs": ("jobs",),
        "keys list": ("keys", "list"),
        "bench": ("bench", "--file", facts, "--rate", 50, "--seconds", 1, *url),
        "ingest": ("ingest", pages, *own),
    }
    with ThreadPoolExecutor(2) as pool:
        lines = pool.map(lambda arguments: stack.program.json(*arguments), commands.values())
        table = pool.submit(stack.program.run, "ask", FACT, "--csv", *url)
        printed = dict(zip(commands, lines, strict=True))
        printed["delete"] = stack.program.json("delete", samples.DELETED, *own)
    for command, rows in printed.items():
        for row in rows:
            yield from _fields((f"output {command} --json",), row)
    for line in misses.read_text(encoding="utf-8").splitlines():
        yield from _fields(("output eval --misses",), json.loads(line))
    # With their places, as a program may read columns by number.
    for place, heading in enumerate(next(csv.reader(table.result().splitlines())), 1):
        yield "output ask --csv", f"column {place:02} {heading}"


def _metrics(service, http):
    for family in text_string_to_metric_families(http.get("/metrics").text):
        for sample in family.samples:
            name = (f"metric of {service}", sample.name)
            yield *name, f"({family.type})"
            for label, value in sample.labels.items():
                yield (*name, label) if label == "le" else (*name, label, f"={value}")


def _worker(program, scratch):
    port = unused_port()
    arguments = ("worker", "snippet_filtering", "--metrics-port", port)
    worker = program.serving(*arguments, port=port, ready="/healthz", log=scratch / "worker.log")
    with worker as (_, http):
        for path in ("/healthz", "/metrics"):
            yield f"route of worker GET {path}", "status", str(http.get(path).status_code)
        yield from _metrics("worker", http)

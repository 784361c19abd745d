"""What the OpenAPI document says beyond the routes' types: errors, keys and examples."""

from typing import Any

from fastapi import FastAPI

from services.gateway.problems import MEDIA_TYPE, Problem

_ERRORS = {
    "400": "The body cannot be read.",
    "401": "The API key is missing or wrong.",
    "403": "The key may not do this, or another site's page sent the request.",
    "404": "There is no such collection, document, job or batch.",
    "409": "The job is pending, or has failed.",
    "413": "The body or the batch is over its limit.",
    "415": "The body has the wrong Content-Type.",
    "422": "The request is invalid.",
    "429": "The key's rate limit. See Retry-After.",
    "503": "Overload, or a part of the stack is down. See Retry-After.",
    "504": "The deadline passed.",
}
_DOCUMENT = {"id": "mill", "title": "The mill", "text": "The mill closed in 1974."}
_QUESTION = "When did the mill close?"
_JOB = "5be0c2a7d1e04f3b8a6c9d2e7f104b35"
_EVIDENCE = {"document_id": "mill", "title": "The mill", "url": None, "page": None}
_HIT = _EVIDENCE | {"start": 0, "end": 24, "section": []}
_RESULT = {
    "id": _JOB,
    "question": _QUESTION,
    "status": "answered",
    "kind": "factoid",
    "answer_type": "NUM:date",
    "answers": [
        {
            "text": "1974",
            "confidence": 0.93,
            "evidence": [_EVIDENCE | {"start": 19, "end": 23, "sentence": _DOCUMENT["text"]}],
        }
    ],
    "timings_ms": {"question_analysis": {"wait": 0.4, "run": 3.1}},
}
_SOURCE = {"origin": "/srv/manuals", "name": "mills.csv", "digest": "9f86d081884c7d65"}
_SUMMARY = {"name": "default", "documents": 1, "passages": 1, "unannotated": 0, "unembedded": 0}
_TIME = "2026-03-01T09:30:00Z"
_FEEDBACK: dict[str, Any] = {
    "id": _JOB,
    "question": _QUESTION,
    "topic": None,
    "filter": {},
    "answers": ["1974"],
    "document_ids": ["mill"],
    "helpful": False,
    "time": _TIME,
    "mode": "accurate",
    "given": None,
}
_GROUP = {"question": "Can I park?", "count": 3, "last_asked": _TIME, "others": ["Any parking?"]}
# By the name of the schema.
EXAMPLES: dict[str, Any] = {
    "Question": {"question": _QUESTION},
    "Result": _RESULT,
    "SearchRequest": {"question": _QUESTION, "top_k": 3},
    "SearchResult": {
        "id": _JOB,
        "question": _QUESTION,
        "status": "answered",
        "passages": [
            _HIT | {"text": _DOCUMENT["text"], "score": 9.2, "metadata": {"county": "Fife"}}
        ],
    },
    "Accepted": {"id": _JOB},
    "BatchRequest": {"questions": [_QUESTION, {"question": "Who built it?", "topic": "the mill"}]},
    "BatchAccepted": {"id": _JOB[:24], "total": 2},
    "BatchPage": {
        "id": _JOB[:24],
        "status": "pending",
        "total": 2,
        "done": 1,
        "counts": {"answered": 1, "no_answer": 0, "failed": 0},
        "results": [_RESULT],
        "next": 1,
    },
    "AnnotateRequest": {"text": _DOCUMENT["text"]},
    "Document": _DOCUMENT,
    "Changes": {"added": 1, "replaced": 0, "unchanged": 0, "deleted": 0, "passages": 1},
    "CollectionSummary": _SUMMARY,
    "CollectionList": {"collections": [_SUMMARY]},
    "Parts": {"parts": [{"source": _SOURCE, "documents": [_DOCUMENT]}]},
    "Pruning": {"origin": _SOURCE["origin"], "keep": {_SOURCE["name"]: _SOURCE["digest"]}},
    "IngestReport": {
        "added": 1,
        "passages": 12,
        "files": [
            {"name": "mill.pdf", "status": "ingested", "documents": 1},
            {"name": "deeds.pdf", "status": "failed", "detail": "it is encrypted."},
        ],
    },
    "KnownFiles": {"digests": {"mill.pdf": _SOURCE["digest"]}},
    "DocumentPage": {
        "documents": [{"id": "mill", "title": "The mill", "url": None, "characters": 24}],
        "total": 1,
        "next": None,
    },
    "AnnotatedText": {
        "triples": [
            {
                "label": "When",
                "head": "close",
                "answer": "1974",
                "head_span": [9, 15],
                "answer_span": [19, 23],
            }
        ],
        "questions": [{"question": _QUESTION, "answer": "1974", "answer_span": [19, 23]}],
    },
    "Passage": {"start": 0, "text": _DOCUMENT["text"]},
    "Suggestions": {"questions": [_QUESTION]},
    "FeedbackRequest": {"helpful": False, "answer": "1974", "document_id": "mill"},
    "FeedbackReceipt": {"id": _JOB, "replaced": False},
    "FeedbackPage": {"feedback": [_FEEDBACK], "next": None},
    "UnansweredReport": {"kept_days": 30, "total": 3, "groups": [_GROUP]},
    "Problem": {"title": "Not Found", "status": 404, "detail": "There is no such job."},
}
_PARAMETERS = {"collection": "default", "document_id": "mill", "job_id": _JOB}


def complete_document(app: FastAPI) -> None:
    """Call once the routes are in place."""
    generate = app.openapi

    def completed() -> dict[str, Any]:
        document = generate()
        if "securitySchemes" not in document["components"]:
            _complete(document)
        return document

    app.openapi = completed  # type: ignore[method-assign]


def _complete(document: dict[str, Any]) -> None:
    schemas = document["components"]["schemas"]
    schemas["Problem"] = Problem.model_json_schema()
    del schemas["HTTPValidationError"], schemas["ValidationError"]
    for name, example in EXAMPLES.items():
        schemas[name]["examples"] = [example]
    document["components"]["securitySchemes"] = {"key": {"type": "http", "scheme": "bearer"}}
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    for path, operations in document["paths"].items():
        is_api = path.startswith("/v1")
        for operation in operations.values():
            for status in _ERRORS if is_api else ["503"]:
                if status == "409" and path != "/v1/jobs/{job_id}/feedback":
                    continue
                operation["responses"][status] = {
                    "description": _ERRORS[status],
                    "content": content,
                }
            if is_api:
                operation["security"] = [{"key": []}, {}]
            for parameter in operation.get("parameters", ()):
                if parameter["name"] in _PARAMETERS:
                    parameter["example"] = _PARAMETERS[parameter["name"]]
            body = operation.get("requestBody", {}).get("content", {}).get("application/json")
            if body:
                schema = body["schema"].get("items", body["schema"])
                example = EXAMPLES[schema["$ref"].rpartition("/")[2]]
                body["example"] = [example] if "items" in body["schema"] else example

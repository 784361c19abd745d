"""Routes for asking."""

import json
import time
from typing import Annotated

from fastapi import APIRouter, Header, Request, Response
from fastapi.responses import StreamingResponse
from pydantic import BaseModel

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Asker, Dispatcher
from services.gateway.dispatch.events import job_events
from services.gateway.problems import problem
from shared.contracts.job import Job
from shared.contracts.result import AnnotatedText, AnnotateRequest, Question, Result
from shared.plans.routing import ANNOTATOR

IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        description="A repeat with the same key and body gets the first request's job.",
    ),
]


class Accepted(BaseModel):
    id: str


class EventStream(StreamingResponse):
    media_type = "text/event-stream"


def question_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1", tags=["questions"])

    def asker(request: Request, question: Question, idempotency_key: str | None) -> Asker:
        key = caller(request)
        key.require("ask", question.collection)
        return Asker(key.owner, idempotency_key, request.headers.get("traceparent"))

    @router.post("/ask", response_model=Result)
    async def ask(request: Request, question: Question, once: IdempotencyKey = None) -> Response:
        """Ask a question and wait for the answer."""
        outcome = await dispatcher.ask(question, asker(request, question, once))
        result = json.loads(outcome)
        if error := result["error"]:
            return problem(error["status"], error["detail"], job_id=result["id"])
        return Response(outcome, media_type="application/json")

    @router.post("/jobs", status_code=202)
    async def submit(
        request: Request, question: Question, response: Response, once: IdempotencyKey = None
    ) -> Accepted:
        """Ask a question and collect the answer later."""
        job_id = await dispatcher.submit(question, asker(request, question, once))
        response.headers["Location"] = f"/v1/jobs/{job_id}"
        return Accepted(id=job_id)

    @router.get("/jobs/{job_id}", response_model=Result)
    async def job(request: Request, job_id: str) -> Response | Result:
        """The answer, with the status `pending` until there is one."""
        progress = await dispatcher.progress(job_id, caller(request).owner)
        outcome = progress.final
        if outcome is None:
            accepted = Job.model_validate_json(progress.accepted or "")
            if time.time() < accepted.deadline:
                return Result(id=job_id, question=accepted.request.question, status="pending")
            outcome = await dispatcher.time_out(accepted)
        return Response(outcome, media_type="application/json")

    @router.get("/jobs/{job_id}/events", response_class=EventStream)
    async def events(request: Request, job_id: str) -> EventStream:
        """Server-sent events: `queued` and `stage` for each stage, then the `result`."""
        owner, last = caller(request).owner, request.headers.get("last-event-id", "")
        await dispatcher.progress(job_id, owner)
        seen = int(last) if last.isdecimal() and len(last) < 6 else 0
        headers = {"Cache-Control": "no-store", "X-Accel-Buffering": "no"}
        return EventStream(job_events(dispatcher, job_id, owner, seen), headers=headers)

    @router.post("/annotate")
    async def annotate(request: Request, text: AnnotateRequest) -> AnnotatedText:
        """A text's triples, and the questions that it answers."""
        caller(request).require("ask")
        return AnnotatedText.model_validate(await dispatcher.call(ANNOTATOR, text))

    return router

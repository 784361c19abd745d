"""The route for asking a question and waiting for its answer."""

import json
from typing import Annotated

from fastapi import APIRouter, Header, Request, Response

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Asker, Dispatcher
from services.gateway.problems import problem
from shared.contracts.request import Question
from shared.contracts.result import Result

IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        min_length=1,
        max_length=255,
        description="A repeat with the same key and body gets the first request's job.",
    ),
]


def asker(request: Request, question: Question, idempotency_key: str | None) -> Asker:
    """Raises unless the request's key may ask this."""
    key = caller(request)
    key.require("ask", question.collection)
    return Asker(key.owner, idempotency_key, request.headers.get("traceparent"))


def question_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1", tags=["questions"])

    @router.post("/ask", response_model=Result)
    async def ask(request: Request, question: Question, once: IdempotencyKey = None) -> Response:
        """Ask a question and wait for the answer."""
        outcome = await dispatcher.ask(question, asker(request, question, once))
        result = json.loads(outcome)
        if error := result["error"]:
            return problem(error["status"], error["detail"], job_id=result["id"])
        return Response(outcome, media_type="application/json")

    return router

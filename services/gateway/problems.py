"""Errors as RFC 9457 problem documents."""

from collections.abc import Mapping
from http import HTTPStatus

import redis
from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from kombu.exceptions import OperationalError
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shared.errors import AsklineError, describe_invalid


def problem(
    status: int, detail: str, headers: Mapping[str, str] | None = None, **members: object
) -> JSONResponse:
    title = HTTPStatus(status).phrase
    body = {"type": "about:blank", "title": title, "status": status, "detail": detail, **members}
    return JSONResponse(body, status, headers, media_type="application/problem+json")


def report_problems(app: FastAPI) -> None:
    kinds = (
        AsklineError,
        RequestValidationError,
        HTTPException,
        redis.RedisError,
        OperationalError,
    )
    for kind in (*kinds, Exception):
        app.add_exception_handler(kind, _as_problem)


async def _as_problem(request: Request, error: Exception) -> JSONResponse:
    match error:
        case AsklineError():
            return problem(error.status, str(error))
        case RequestValidationError() if isinstance(error.body, bytes):
            return problem(415, "Send the body as JSON, with Content-Type: application/json.")
        case RequestValidationError():
            # A rejected field's name is the user's text, which may not be valid Unicode.
            return problem(422, describe_invalid(error.errors()).encode(errors="replace").decode())
        case HTTPException():
            return problem(error.status_code, error.detail, error.headers)
        case redis.RedisError() | OperationalError():
            return problem(503, "The gateway cannot reach the broker.", {"Retry-After": "1"})
    return problem(500, "The gateway failed. See its log.")


class BodyLimit:
    """Refuses a body as soon as it is known to be too large."""

    def __init__(self, app: ASGIApp, max_bytes: int) -> None:
        self._app = app
        self._max_bytes = max_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        declared = int(dict(scope.get("headers", ())).get(b"content-length", 0))
        received = 0

        async def counted() -> Message:
            nonlocal received
            self._check(declared)
            message = await receive()
            received += len(message.get("body", b""))
            self._check(received)
            return message

        await self._app(scope, counted, send)

    def _check(self, size: int) -> None:
        if size > self._max_bytes:
            raise HTTPException(
                413,
                f"The body is over {self._max_bytes:,} bytes. "
                "Send less at a time, or raise ASKLINE_MAX_BODY_BYTES.",
            )

"""Limits on a request's body, applied before it is parsed."""

import re

from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from services.gateway.settings import GatewaySettings

MAX_QUESTION_BYTES = 256_000
MAX_NESTING = 16

_SMALL_ROUTE = re.compile(r"/v1/(?:ask|search|annotate|jobs(?:/[^/]+/feedback)?)|/mcp")
_UPLOAD_ROUTE = re.compile(r"/v1/collections/[^/]+/files")
_AS_SQUARE = bytes.maketrans(b"{}", b"[]")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b'[]{}"'))
_QUOTED = re.compile(rb'"[^"]*+"?')


class BodyLimits:
    """Refuses a body as soon as it is known to be too large, or too deeply nested."""

    def __init__(self, app: ASGIApp, settings: GatewaySettings) -> None:
        self._app = app
        self._settings = settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        headers = dict(scope["headers"])
        declared = int(headers.get(b"content-length", 0))
        is_json = b"json" in headers.get(b"content-type", b"json").partition(b";")[0].lower()
        received, parts = 0, []

        async def checked() -> Message:
            nonlocal received
            self._check_size(scope["path"], declared)
            message = await receive()
            received += len(body := message.get("body", b""))
            self._check_size(scope["path"], received)
            if is_json:
                parts.append(body)
                if not message.get("more_body") and is_too_deep(b"".join(parts)):
                    raise HTTPException(422, f"The JSON is nested over {MAX_NESTING} levels deep.")
            return message

        await self._app(scope, checked, send)

    def _check_size(self, path: str, size: int) -> None:
        limit, remedy = self._settings.max_body_bytes, ", or raise ASKLINE_MAX_BODY_BYTES"
        if _SMALL_ROUTE.fullmatch(path) and limit > MAX_QUESTION_BYTES:
            limit, remedy = MAX_QUESTION_BYTES, ""
        elif _UPLOAD_ROUTE.fullmatch(path):
            limit, remedy = self._settings.max_upload_bytes, ", or raise ASKLINE_MAX_UPLOAD_BYTES"
        if size > limit:
            raise HTTPException(
                413, f"The body is over {limit:,} bytes. Send less at a time{remedy}."
            )


def is_too_deep(body: bytes) -> bool:
    """Without parsing: each round takes away the innermost brackets."""
    unescaped = body.replace(b"\\\\", b"").replace(b'\\"', b"")
    brackets = _QUOTED.sub(b"", unescaped.translate(_AS_SQUARE, _NOT_STRUCTURE).replace(b'""', b""))
    for _ in range(MAX_NESTING):
        brackets = brackets.replace(b"[]", b"")
    return b"[]" in brackets or brackets.count(b"[") > MAX_NESTING

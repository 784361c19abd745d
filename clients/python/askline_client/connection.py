"""Sending a request, trying it again, and turning a refusal into an error."""

import json
import random
import re
import time
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from typing import Any, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from askline_client.errors import (
    BY_STATUS,
    AsklineError,
    InvalidRequestError,
    UnexpectedReplyError,
    UnreachableError,
)
from askline_client.transports import Transport

Model = TypeVar("Model", bound=BaseModel)

CONNECT_SECONDS = 5
FIRST_PAUSE, LONGEST_PAUSE = 0.1, 5.0
# An address that has never answered is more likely wrong than restarting.
TRIES_AT_A_NEW_ADDRESS = 3
_NEVER_SENT = (httpx.ConnectError, httpx.ConnectTimeout)
_DROPPED = (httpx.NetworkError, httpx.RemoteProtocolError)
_FROM_A_PROXY = (502, 503, 504)


class Patience:
    """One call's pauses between tries. They end `seconds` after its first failure."""

    def __init__(self, transport: Transport, seconds: float) -> None:
        self._transport, self._seconds = transport, seconds
        self._give_up_at = 0.0
        self.failures = 0

    async def wait_or_raise(self, error: AsklineError) -> None:
        if not self.failures:
            self._give_up_at = time.monotonic() + self._seconds
        backoff = min(LONGEST_PAUSE, FIRST_PAUSE * 2 ** min(self.failures, 10))
        self.failures += 1
        pause = max(error.retry_after, FIRST_PAUSE) if error.retry_after is not None else backoff
        if time.monotonic() + pause > self._give_up_at:
            raise error from None
        # Clients that were refused together should not all come back together.
        await self._transport.sleep(pause * random.uniform(1, 1.2))


class Connection:
    def __init__(
        self, transport: Transport, url: str, api_key: str | None, timeout: float, patience: float
    ) -> None:
        if not url.startswith(("http://", "https://")):
            raise InvalidRequestError(
                f"url must start with http:// or https://, and {url!r} does not."
            )
        if api_key and not re.fullmatch(r"[!-~]+", api_key):
            raise InvalidRequestError("api_key has a space, a line break or a non-ASCII character.")
        try:
            # For messages, so without any password.
            self.address = httpx.URL(url).copy_with(userinfo=b"")
        except httpx.InvalidURL as error:
            raise InvalidRequestError(f"url is not a URL: {error}.") from None
        self.transport, self._url = transport, url.rstrip("/")
        self._headers = {"Authorization": f"Bearer {api_key}"} if api_key else {}
        self._timeout, self._patience = timeout, patience
        self._has_answered = False

    def patience(self) -> Patience:
        return Patience(self.transport, self._patience)

    def build(
        self,
        method: str,
        path: str,
        body: object = None,
        headers: Mapping[str, str] | None = None,
        timeout: float | None = None,
        **parts: Any,
    ) -> httpx.Request:
        """`parts` are httpx's `params` and `files`."""
        all_headers = {**self._headers, **(headers or {})}
        if body is not None:
            parts["content"] = as_json(body).encode(errors="backslashreplace")
            all_headers["Content-Type"] = "application/json"
        seconds = timeout or self._timeout
        limits = httpx.Timeout(seconds, connect=min(seconds, CONNECT_SECONDS))
        return self.transport.http.build_request(
            method, self._url + path, headers=all_headers, timeout=limits, **parts
        )

    async def call(self, reply: type[Model], request: httpx.Request) -> Model:
        response = await self.send(request)
        return self.parse(reply, response.content, response.status_code)

    async def send(self, request: httpx.Request, stream: bool = False) -> httpx.Response:
        """A successful response, read unless `stream`."""
        is_repeatable = request.method == "GET" or "Idempotency-Key" in request.headers
        patience = self.patience()
        while True:
            try:
                response = await self.transport.send(request)
                if not (stream and response.is_success):
                    await self.transport.read(response)
            except httpx.RequestError as cause:
                error: AsklineError = self.unreachable(cause)
                may_retry = isinstance(cause, _NEVER_SENT) or (
                    is_repeatable and isinstance(cause, _DROPPED)
                )
            else:
                if response.is_success:
                    self._has_answered = True
                    return response
                error = self._refusal(response)
                is_ours = not isinstance(error, UnexpectedReplyError)
                self._has_answered |= is_ours
                may_retry = not is_ours and is_repeatable and error.status in _FROM_A_PROXY
            is_worth_it = self._has_answered or patience.failures + 1 < TRIES_AT_A_NEW_ADDRESS
            if error.retry_after is None and not (may_retry and is_worth_it):
                raise error
            await patience.wait_or_raise(error)

    def parse(self, reply: type[Model], text: str | bytes, status: int = 200) -> Model:
        try:
            return reply.model_validate_json(text)
        except ValidationError as cause:
            raise self.unexpected(status) from cause

    def unreachable(self, cause: object) -> UnreachableError:
        reason = str(cause).rstrip(".") or type(cause).__name__
        return UnreachableError(f"Cannot reach the gateway at {self.address}: {reason}.")

    def unexpected(self, status: int, retry_after: float | None = None) -> UnexpectedReplyError:
        detail = f"{self.address} gave HTTP {status}, and not as a gateway would."
        return UnexpectedReplyError(detail, status, retry_after=retry_after)

    def _refusal(self, response: httpx.Response) -> AsklineError:
        status = response.status_code
        retry_after = _retry_after(response) if status in (429, 503) else None
        if response.headers.get("content-type", "").startswith("application/problem+json"):
            with suppress(ValueError, KeyError, TypeError):
                problem = response.json()
                kind = BY_STATUS.get(status, AsklineError)
                return kind(problem["detail"], status, problem.get("id"), retry_after)
        return self.unexpected(status, retry_after)


def as_json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"), default=_plain)


def _plain(value: object) -> object:
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if isinstance(value, Mapping):
        return dict(value)
    raise InvalidRequestError(f"A {type(value).__name__} cannot be sent as JSON.")


def _retry_after(response: httpx.Response) -> float | None:
    """The gateway gives seconds. A proxy may give a date."""
    given = response.headers.get("retry-after", "")
    if given.isdecimal():
        return float(given)
    with suppress(ValueError, TypeError):
        return max(0, (parsedate_to_datetime(given) - datetime.now(UTC)).total_seconds())
    return None

"""Talking to a gateway."""

import time
from collections.abc import Sequence
from typing import Any, TypeVar
from urllib.parse import quote

import httpx
from pydantic import BaseModel

from shared.contracts.collections import Changes, CollectionList, CollectionSummary
from shared.contracts.errors import InputError, UnavailableError, error_for
from shared.contracts.request import AnnotateRequest, Question
from shared.contracts.result import AnnotatedText, Failure, Result, SearchResult
from shared.contracts.source_files import KnownFiles, Part, Pruning

PATIENCE_SECONDS = 120

Reply = TypeVar("Reply", bound=BaseModel)


class GatewayClient:
    """Waits and tries again while the gateway says to, for up to `PATIENCE_SECONDS`."""

    def __init__(self, url: str, key: str | None = None) -> None:
        if not url.startswith(("http://", "https://")):
            raise InputError(f"--url must start with http:// or https://, and {url!r} does not.")
        try:
            self._address = httpx.URL(url).copy_with(userinfo=b"")
        except httpx.InvalidURL as error:
            raise InputError(f"--url is not a URL: {error}.") from None
        # The gateway itself ends a request at its deadline.
        self._http = httpx.Client(
            base_url=url,
            timeout=httpx.Timeout(3700, connect=5),
            headers={"Authorization": f"Bearer {key}"} if key else {},
        )

    def ask(self, question: Question) -> Result:
        """A question that fails on its own gives a failed result; other failures are raised."""
        response = self._send("POST", "/v1/ask", question.model_dump(exclude_unset=True))
        body = self._body(response)
        if response.is_success:
            return Result.model_validate(body)
        if "id" not in body:
            raise error_for(response.status_code, body["detail"])
        failure = Failure(status=response.status_code, detail=body["detail"])
        return Result(id=body["id"], question=question.question, status="failed", error=failure)

    def search(self, question: Question) -> SearchResult:
        body = question.model_dump(exclude_unset=True)
        return self._call(SearchResult, "POST", "/v1/search", body)

    def put_parts(self, collection: str, parts: Sequence[Part]) -> Changes:
        body = {"parts": [part.model_dump() for part in parts]}
        return self._call(Changes, "POST", f"/v1/collections/{collection}/sources", body)

    def known_files(self, collection: str, origin: str) -> KnownFiles:
        path = f"/v1/collections/{collection}/sources?origin={quote(origin, safe='')}"
        return self._call(KnownFiles, "GET", path)

    def prune(self, collection: str, pruning: Pruning) -> Changes:
        return self._call(
            Changes, "POST", f"/v1/collections/{collection}/prune", pruning.model_dump()
        )

    def delete(self, collection: str, document_id: str) -> Changes:
        # Points are escaped too, or an id such as ".." would be taken for part of the path.
        escaped = quote(document_id, safe="").replace(".", "%2E")
        return self._call(Changes, "DELETE", f"/v1/collections/{collection}/documents/{escaped}")

    def collections(self) -> CollectionList:
        return self._call(CollectionList, "GET", "/v1/collections")

    def describe(self, collection: str) -> CollectionSummary:
        return self._call(CollectionSummary, "GET", f"/v1/collections/{collection}")

    def annotate(self, request: AnnotateRequest) -> AnnotatedText:
        return self._call(AnnotatedText, "POST", "/v1/annotate", request.model_dump())

    def _call(self, reply: type[Reply], method: str, path: str, body: Any = None) -> Reply:
        response = self._send(method, path, body)
        if not response.is_success:
            raise error_for(response.status_code, self._body(response)["detail"])
        return reply.model_validate(self._body(response))

    def _send(self, method: str, path: str, body: Any) -> httpx.Response:
        give_up_at = time.monotonic() + PATIENCE_SECONDS
        try:
            while True:
                response = self._http.request(method, path, json=body)
                pause = response.headers.get("retry-after", "")
                if not pause.isdecimal() or time.monotonic() + int(pause) > give_up_at:
                    return response
                time.sleep(int(pause))
        except httpx.TransportError as error:
            raise UnavailableError(
                f"Cannot reach the gateway at {self._address}: {error}. Start it with `askline up`."
            ) from None

    def _body(self, response: httpx.Response) -> Any:
        expected = "application/json" if response.is_success else "application/problem+json"
        if response.headers.get("content-type") != expected:
            raise UnavailableError(
                f"{self._address} gave HTTP {response.status_code}, and not as a gateway would."
            )
        return response.json()

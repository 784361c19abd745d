"""One HTTP request, within the limits on address, rate, time and size. It follows no redirect."""

import asyncio
import ssl
import time
import zlib
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from email.utils import parsedate_to_datetime
from functools import cache

import httpx

from services.web_retrieval.errors import HostError, OversizedError, ThrottledError, WebError
from services.web_retrieval.fetching.address_guard import Guard
from services.web_retrieval.fetching.state import BURST, WebState
from shared.rate_limits import Rate

MAX_BYTES = 3_000_000
REQUEST_SECONDS = 5.0
AT_ONCE_PER_HOST = 3
MAX_PAUSE_SECONDS = 3600
# A request that had less time than this says nothing about its host by running out.
_FAIR_SECONDS = 1.0


@dataclass(frozen=True)
class Limits:
    """What one request may cost. The defaults suit a question that is waiting for its answer."""

    max_bytes: int = MAX_BYTES
    seconds: float = REQUEST_SECONDS
    # The longest that the host may send nothing.
    silent_seconds: float | None = None
    # A longer body is cut at `max_bytes`, and not refused.
    truncates: bool = False
    # Given the status and the headers. A body that is not wanted is not downloaded.
    wants_body: Callable[[int, httpx.Headers], bool] = lambda status, headers: True


@dataclass(frozen=True)
class Response:
    status: int
    headers: httpx.Headers
    body: bytes

    def redirect_from(self, url: httpx.URL) -> httpx.URL | None:
        if self.status not in (301, 302, 303, 307, 308) or "location" not in self.headers:
            return None
        return parse_url(self.headers["location"], url)


def parse_url(text: str, base: httpx.URL | None = None) -> httpx.URL:
    try:
        url = (base.join(text) if base else httpx.URL(text)).copy_with(fragment=None)
        if url.userinfo:
            raise WebError("its address holds a password")
        if url.scheme in ("http", "https") and url.host and 0 < (url.port or 80) < 65536:
            return url
    except (httpx.InvalidURL, ValueError):
        pass
    raise WebError("it is not an http(s) address")


@dataclass(frozen=True)
class Transport:
    """Lives for one visit to the web, inside one event loop. `deadline` is in Unix seconds."""

    guard: Guard
    state: WebState
    user_agent: str
    requests_per_second: float
    deadline: float
    limits: Limits = field(default_factory=Limits)
    _slots: dict[str, asyncio.Semaphore] = field(
        default_factory=lambda: defaultdict(lambda: asyncio.Semaphore(AT_ONCE_PER_HOST))
    )

    async def get(
        self,
        url: httpx.URL,
        headers: Mapping[str, str] | None = None,
        trusted: bool = False,
        delay: float = 0.0,
        limits: Limits | None = None,
    ) -> Response:
        """`delay` is a longer pause between requests that the host has asked for."""
        host, limits = url.netloc.decode(), limits or self.limits
        async with self._slots[host]:
            await self._wait_for_turn(host, delay)
            seconds = min(limits.seconds, self.deadline - time.time())
            try:
                async with asyncio.timeout(seconds):
                    response = await self._request(url, headers or {}, trusted, limits)
            except TimeoutError:
                if seconds >= _FAIR_SECONDS:
                    self.state.fail(host)
                raise HostError("it did not answer in time") from None
            except HostError:
                self.state.fail(host)
                raise
        if response.status == 429 or response.status >= 500:
            self.state.fail(host, pause := _retry_after(response))
            trouble = "is throttling requests" if response.status == 429 else "failed"
            message = f"it {trouble} (HTTP {response.status})"
            raise ThrottledError(message, pause) if pause else HostError(message)
        self.state.succeed(host)
        return response

    async def _wait_for_turn(self, host: str, delay: float) -> None:
        if self.state.is_open(host):
            raise HostError("it failed or throttled recently, so it is being left alone")
        rate = Rate(max(delay, 1 / self.requests_per_second), 1 if delay else BURST)
        wait = self.state.reserve(host, rate, self.deadline - time.time())
        if wait is None:
            raise WebError("its rate limit left no time")
        await asyncio.sleep(wait)

    async def _request(
        self, url: httpx.URL, headers: Mapping[str, str], trusted: bool, limits: Limits
    ) -> Response:
        name = url.raw_host.decode()
        sent = {
            "Host": url.netloc.decode(),
            "User-Agent": self.user_agent,
            "Accept-Encoding": "gzip",
        }
        # A client of its own: no cookie or connection made for one name serves another.
        async with httpx.AsyncClient(
            verify=_tls(), trust_env=False, timeout=limits.silent_seconds
        ) as client:
            for address in await self.guard.addresses(name, trusted):
                try:
                    async with client.stream(
                        "GET",
                        url.copy_with(host=address),
                        headers=sent | dict(headers),
                        extensions={"sni_hostname": name},
                    ) as response:
                        body = await _body(response, limits)
                        return Response(response.status_code, response.headers, body)
                except (httpx.ConnectError, httpx.ConnectTimeout):
                    continue
                except httpx.TimeoutException:
                    raise TimeoutError from None
                except (httpx.HTTPError, httpx.InvalidURL, ValueError, OSError) as error:
                    raise HostError(f"its reply was broken ({type(error).__name__})") from None
        raise HostError("it refused the connection, or its certificate is not valid")


async def _body(response: httpx.Response, limits: Limits) -> bytes:
    """Decompressed here, a bounded piece at a time, so that a small bomb never unfolds."""
    if not limits.wants_body(response.status_code, response.headers):
        return b""
    encoding = response.headers.get("content-encoding", "identity").lower()
    if encoding not in ("identity", "gzip", "x-gzip", "deflate"):
        raise WebError("it used a compression that was not asked for")
    inflater = None if encoding == "identity" else zlib.decompressobj(32 + zlib.MAX_WBITS)
    body, received, limit = bytearray(), 0, limits.max_bytes
    oversized = OversizedError(f"it is larger than {limit:,} bytes")
    if int(response.headers.get("content-length", 0)) > limit and not limits.truncates:
        raise oversized
    async for chunk in response.aiter_raw():
        received += len(chunk)
        try:
            body += inflater.decompress(chunk, limit + 1 - len(body)) if inflater else chunk
        except zlib.error:
            raise WebError("its compression is broken") from None
        if max(received, len(body)) > limit:
            if limits.truncates:
                return bytes(body[:limit])
            raise oversized
    return bytes(body)


def _retry_after(response: Response) -> float | None:
    text = response.headers.get("retry-after", "")
    try:
        seconds = (
            int(text) if text.isdecimal() else parsedate_to_datetime(text).timestamp() - time.time()
        )
    except (ValueError, OverflowError):
        return 1.0 if response.status == 429 else None
    return min(max(seconds, 1.0), MAX_PAUSE_SECONDS)


@cache
def _tls() -> ssl.SSLContext:
    return httpx.create_ssl_context()

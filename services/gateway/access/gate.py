"""Who may call the API: no other site's page, a known key, and no faster than its limit."""

import math
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

import redis
from starlette.datastructures import Headers
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Scope, Send

from services.gateway.access.keyring import ANONYMOUS, Key, Keyring
from services.gateway.dispatch.cells import Cells
from services.gateway.mcp.refusals import MCP_PATH, as_rpc_error
from services.gateway.problems import as_problem
from services.gateway.settings import GatewaySettings
from shared.contracts.errors import AsklineError, ForbiddenError, RateLimitedError
from shared.rate_limits import MICROSECONDS, Rate
from shared.settings import split_list


def caller(request: Request) -> Key:
    key: Key = request.scope["askline.key"]
    return key


class Access:
    """Decides on everything under /v1 and /mcp before a byte of the body is read."""

    def __init__(self, app: ASGIApp, cells: Cells, settings: GatewaySettings) -> None:
        self._app = app
        self._cells = cells
        self._keyring = Keyring(settings)
        self._default_rate = settings.rate_limit
        self._hosts = set(split_list(settings.allowed_hosts.lower()))

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].startswith(("/v1", MCP_PATH)):
            try:
                scope["askline.key"] = await self._admit(Headers(scope=scope))
            except (AsklineError, redis.RedisError) as error:
                refusal = as_rpc_error if scope["path"] == MCP_PATH else as_problem
                await refusal(error)(scope, receive, send)
                return
        await self._app(scope, receive, send)

    async def _admit(self, headers: Headers) -> Key:
        if _is_cross_site(headers):
            raise ForbiddenError("Pages of other sites may not use this gateway.")
        scheme, _, secret = headers.get("authorization", "").partition(" ")
        bearer = secret.strip() if scheme.lower() == "bearer" else None
        key = self._keyring.identify(bearer or headers.get("x-api-key"))
        if key is ANONYMOUS and not self._is_ours(headers.get("host", "")):
            raise ForbiddenError(
                "Without API keys, the gateway answers only to its own names. "
                "Add this one to ASKLINE_ALLOWED_HOSTS."
            )
        if rate := key.rate_limit or self._default_rate:
            options = Rate(1 / rate, burst=math.ceil(rate)).for_redis(max_wait=0)
            name, counter = f"rate:{key.owner}", "refusals rate_limit"
            # Every gateway counts a key's requests in the same cell.
            wait = await self._cells.in_first(
                self._cells.homes_of(name),
                lambda cell: cell.scripts("rate", name=name, counter=counter, **options),
            )
            if wait:
                message = f"The key {key.name!r} is limited to {rate:g} requests a second."
                raise RateLimitedError(message, wait / MICROSECONDS)
        return key

    def _is_ours(self, host: str) -> bool:
        """Against DNS rebinding: no other site can be served under a name that passes this."""
        name = ""
        with suppress(ValueError):
            name = urlsplit(f"//{host}").hostname or ""
            return bool(ip_address(name))
        return "." not in name or name.endswith(".localhost") or bool({name, "*"} & self._hosts)


def _is_cross_site(headers: Headers) -> bool:
    """Browsers send one of these headers, and a page cannot forge either."""
    if site := headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = headers.get("origin")
    return origin is not None and origin.partition("://")[2] != headers.get("host")

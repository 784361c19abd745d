"""/mcp, over streamable HTTP. `Access` has let the request in before it gets here."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import Message, Receive, Scope, Send

from services.gateway.dispatch.dispatcher import Dispatcher
from services.gateway.mcp.backend import QueueBackend
from services.gateway.mcp.refusals import as_rpc_error

Serve = Callable[[Scope, Receive, Send], Awaitable[None]]


class McpEndpoint:
    """Loads the SDK at its first request, so a gateway that no agent uses never pays for it."""

    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        self._loading = asyncio.Lock()
        self._serve: Serve | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            # Read here, or the SDK would report a body over the limit as a failure of its own.
            unread = [{"type": "http.request", "body": await Request(scope, receive).body()}]
        except HTTPException as error:
            await as_rpc_error(error)(scope, receive, send)
            return

        async def replay() -> Message:
            return unread.pop() if unread else await receive()

        async with self._loading:
            self._serve = self._serve or await asyncio.to_thread(self._load)
        await self._serve(scope, replay, send)

    def _load(self) -> Serve:
        from services.gateway.mcp.server import build_server, serve_request

        return partial(serve_request, build_server(partial(QueueBackend, self._dispatcher)))

"""All that differs between the two clients: how to send, read and sleep."""

import asyncio
import time
from collections.abc import AsyncGenerator
from dataclasses import dataclass

import httpx


@dataclass(frozen=True)
class AsyncTransport:
    http: httpx.AsyncClient

    async def send(self, request: httpx.Request) -> httpx.Response:
        """Returns once the headers are there."""
        return await self.http.send(request, stream=True)

    async def read(self, response: httpx.Response) -> None:
        try:
            await response.aread()
        finally:
            await response.aclose()

    async def lines(self, response: httpx.Response) -> AsyncGenerator[str, None]:
        try:
            async for line in response.aiter_lines():
                yield line
        finally:
            await response.aclose()

    async def sleep(self, seconds: float) -> None:
        await asyncio.sleep(seconds)


@dataclass(frozen=True)
class BlockingTransport:
    """Its coroutines block and never suspend, so they run without an event loop."""

    http: httpx.Client

    async def send(self, request: httpx.Request) -> httpx.Response:
        return self.http.send(request, stream=True)

    async def read(self, response: httpx.Response) -> None:
        try:
            response.read()
        finally:
            response.close()

    async def lines(self, response: httpx.Response) -> AsyncGenerator[str, None]:
        try:
            for line in response.iter_lines():
                yield line
        finally:
            response.close()

    async def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


Transport = AsyncTransport | BlockingTransport

"""What arrives a piece at a time: a job's events, and a batch's results."""

from collections.abc import AsyncGenerator
from contextlib import aclosing
from itertools import takewhile

import httpx

from askline_client.connection import Connection
from askline_client.results import BatchPage, Event, Queued, Result, StageDone

# The gateway writes at least every five seconds, so this much silence is a lost connection.
SILENCE_SECONDS = 30
PAGE_SIZE = 200
FIRST_POLL, SLOWEST_POLL = 0.1, 2.0
_EVENTS: dict[str, type[Event]] = {"queued": Queued, "stage": StageDone, "result": Result}


async def job_events(connection: Connection, path: str) -> AsyncGenerator[Event, None]:
    """If the stream breaks, it goes on after the last event that had an id."""
    resume: dict[str, str] = {}
    patience, previous = connection.patience(), None
    while True:
        request = connection.build("GET", path, headers=resume, timeout=SILENCE_SECONDS)
        response = await connection.send(request, stream=True)
        if not response.headers.get("content-type", "").startswith("text/event-stream"):
            await connection.transport.read(response)
            raise connection.unexpected(response.status_code)
        cause: object = "the job's events ended before its result"
        try:
            async with aclosing(_messages(connection, response)) as messages:
                async for message in messages:
                    patience = connection.patience()
                    if "id" in message:
                        resume["Last-Event-ID"] = message["id"]
                    if not (kind := _EVENTS.get(message.get("event", ""))):
                        continue
                    event = connection.parse(kind, message.get("data", ""))
                    # Each new stream says again where the job is.
                    if not (isinstance(event, Queued) and event == previous):
                        yield event
                    if isinstance(event, Result):
                        return
                    previous = event
        except httpx.RequestError as error:
            cause = error
        await patience.wait_or_raise(connection.unreachable(cause))


async def _messages(
    connection: Connection, response: httpx.Response
) -> AsyncGenerator[dict[str, str], None]:
    """Server-sent events, each as its fields. The gateway gives an event one line of data."""
    fields: dict[str, str] = {}
    async with aclosing(connection.transport.lines(response)) as lines:
        async for line in lines:
            if line:
                name, _, value = line.partition(":")
                fields[name] = value.removeprefix(" ")
            else:
                yield fields
                fields = {}


async def batch_results(
    connection: Connection, path: str, offset: int
) -> AsyncGenerator[Result, None]:
    pause = FIRST_POLL
    while True:
        request = connection.build("GET", path, params={"offset": offset, "limit": PAGE_SIZE})
        page = await connection.call(BatchPage, request)
        ready = list(takewhile(lambda result: result.status != "pending", page.results))
        for result in ready:
            yield result
        offset += len(ready)
        if offset >= page.total:
            return
        if len(ready) < len(page.results):
            await connection.transport.sleep(pause)
            pause = min(SLOWEST_POLL, pause * 1.5)

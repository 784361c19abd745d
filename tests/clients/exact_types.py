"""Checked by mypy, and never run. An `ignore` that is not needed is an error too."""

from collections.abc import AsyncGenerator, Generator
from typing import assert_type

from askline_client import AsyncClient, Changes, Client, Event, Result, SearchResult


def blocking(client: Client) -> None:
    assert_type(client.ask("Why?", top_k=1, filter={"year": {"gte": 2020}}), Result)
    assert_type(client.search("Why?"), SearchResult)
    assert_type(client.events("id"), Generator[Event, None, None])
    assert_type(client.batch(["Why?", {"question": "How?"}]), Generator[Result, None, None])
    assert_type(client.request(Changes, "GET", "/"), Changes)
    client.ask("Why?", topk=1)  # type: ignore[call-arg]
    client.ask("Why?", mode="quick")  # type: ignore[arg-type]
    client.put_documents([{"id": "a"}])  # type: ignore[list-item]


async def asynchronous(client: AsyncClient) -> None:
    assert_type(await client.ask("Why?", top_k=1), Result)
    assert_type(client.events("id"), AsyncGenerator[Event, None])
    assert_type(await client.request(Changes, "GET", "/"), Changes)
    await client.ask("Why?", topk=1)  # type: ignore[call-arg]

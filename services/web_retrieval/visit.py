"""One visit to the web: search every provider, then fetch what they found, all concurrently."""

import asyncio
import hashlib
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import chain, zip_longest

from pydantic import BaseModel, TypeAdapter

from services.web_retrieval.errors import WebError
from services.web_retrieval.fetching import pages
from services.web_retrieval.fetching.robots import Robots
from services.web_retrieval.fetching.transport import Response, Transport, parse_url
from services.web_retrieval.providers.base import Hit, PageSource, Provider, Query

# The share of the time that searching may take, so that a slow provider leaves some for pages.
SEARCH_SHARE = 0.55
# The share kept at the end for extracting the last pages' text.
READING_SHARE = 0.15
MAX_URL_CHARACTERS = 1000

_HITS = TypeAdapter(list[Hit])
_READER = ThreadPoolExecutor(1)


class FetchedPage(BaseModel):
    url: str
    title: str
    text: str


class Visit:
    """Failures never raise: they are collected in `warnings`."""

    def __init__(self, providers: Sequence[Provider], http: Transport, cache_seconds: int) -> None:
        left = http.deadline - time.time()
        self._providers = providers
        self._searching = replace(http, deadline=http.deadline - left * (1 - SEARCH_SHARE))
        self._fetching = replace(http, deadline=http.deadline - left * READING_SHARE)
        self._robots = Robots(self._fetching)
        self._deadline = http.deadline
        self._state = http.state
        self._cache_seconds = cache_seconds
        self._sources: dict[str, PageSource] = {}
        self.warnings: list[str] = []
        self.skipped_providers: list[str] = []
        self.reached_a_provider = False

    async def search(self, queries: Sequence[Query], limit: int) -> list[Hit]:
        """Distinct hits, taking each search's best in turn."""
        searches = (self._search(p, query, limit) for query in queries for p in self._providers)
        in_turn = chain.from_iterable(zip_longest(*await asyncio.gather(*searches)))
        hits: dict[str, Hit] = {}
        for hit in filter(None, in_turn):
            first = hits.setdefault(hit.url, hit)
            # Each query gets its own snippet of a page.
            if hit.snippet not in first.snippet:
                first.snippet += f"\n\n{hit.snippet}"
        return list(hits.values())

    async def fetch(self, hits: Sequence[Hit]) -> list[FetchedPage]:
        """The pages that could be had in time, in the hits' order."""
        outcomes = await asyncio.gather(*map(self._page, hits))
        failures = Counter(outcome for outcome in outcomes if isinstance(outcome, str))
        for reason, count in failures.most_common(3):
            self.warnings.append(f"{count} of {len(hits)} pages skipped, each because {reason}.")
        return list({page.url: page for page in outcomes if isinstance(page, FetchedPage)}.values())

    async def _search(self, provider: Provider, query: Query, limit: int) -> list[Hit]:
        key = _key("search", provider.name, query.text(), str(limit))
        try:
            if cached := self._recall(key):
                hits = _HITS.validate_json(cached)
            else:
                hits = [
                    hit
                    for hit in await provider.search(self._searching, query, limit)
                    if _is_web(hit)
                ]
                if provider.cacheable:
                    self._remember(key, _HITS.dump_json(hits).decode())
        except WebError as error:
            self.warnings.append(f"The web provider {provider.name} was skipped: {error}.")
            self.skipped_providers.append(provider.name)
            return []
        self.reached_a_provider = True
        if isinstance(provider, PageSource):
            self._sources.update(dict.fromkeys((hit.url for hit in hits), provider))
        return hits

    async def _page(self, hit: Hit) -> FetchedPage | str:
        """The page, or why there is none."""
        key = _key("page", hit.url)
        if cached := self._recall(key):
            return FetchedPage.model_validate_json(cached)
        try:
            if source := self._sources.get(hit.url):
                page = FetchedPage(
                    url=hit.url, title=hit.title, text=await source.page(self._fetching, hit)
                )
            else:
                url, response = await pages.fetch(hit.url, self._fetching, self._robots)
                page = await self._read(url, response)
        except WebError as error:
            return str(error)
        self._remember(key, page.model_dump_json())
        return page

    async def _read(self, url: str, response: Response) -> FetchedPage:
        # In a thread, so that other requests' clocks do not run out while this one is parsed.
        reading = asyncio.wrap_future(_READER.submit(pages.read, response))
        try:
            extracted = await asyncio.wait_for(reading, self._deadline - time.time())
        except TimeoutError:
            raise WebError("there was no time to read it") from None
        except (ValueError, RecursionError):
            raise WebError("its markup could not be read") from None
        return FetchedPage(url=url, title=extracted.title, text=extracted.text)

    def _recall(self, key: str) -> str | None:
        return self._state.get(key) if self._cache_seconds else None

    def _remember(self, key: str, value: str) -> None:
        if self._cache_seconds:
            self._state.put(key, value, self._cache_seconds)


def _is_web(hit: Hit) -> bool:
    try:
        return bool(parse_url(hit.url)) and len(hit.url) <= MAX_URL_CHARACTERS
    except WebError:
        return False


def _key(*parts: str) -> str:
    return hashlib.sha256("\n".join(parts).encode()).hexdigest()

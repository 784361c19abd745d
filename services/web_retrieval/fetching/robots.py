"""Obeying robots.txt (RFC 9309)."""

import asyncio

import httpx
from protego import Protego

from services.web_retrieval.errors import WebError
from services.web_retrieval.fetching.transport import Transport

AGENT = "Askline"
KEEP_SECONDS = 3600
MAX_REDIRECTS = 5
MAX_ROBOTS_BYTES = 500_000


class Robots:
    """Each site's file is fetched once, however many of its pages are wanted at the same time."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._sites: dict[str, asyncio.Task[Protego]] = {}

    async def permit(self, url: httpx.URL) -> float:
        """The site's crawl delay. Raises if the page is disallowed, or the file is unreachable."""
        site = f"{url.scheme}://{url.netloc.decode()}"
        if site not in self._sites:
            self._sites[site] = asyncio.create_task(self._load(site))
        rules = await self._sites[site]
        if not rules.can_fetch(str(url), AGENT):
            raise WebError("robots.txt disallows it")
        return min(KEEP_SECONDS, float(rules.crawl_delay(AGENT) or 0))

    async def _load(self, site: str) -> Protego:
        state = self._transport.state
        if (text := state.get(f"robots {site}")) is None:
            text = await self._fetch(httpx.URL(f"{site}/robots.txt"))
            state.put(f"robots {site}", text, KEEP_SECONDS)
        return Protego.parse(text)

    async def _fetch(self, url: httpx.URL) -> str:
        """A file that is not there allows everything."""
        for _ in range(MAX_REDIRECTS + 1):
            response = await self._transport.get(url)
            if not (target := response.redirect_from(url)):
                found = response.body[:MAX_ROBOTS_BYTES] if response.status == 200 else b""
                return found.decode("utf-8-sig", errors="replace")
            url = target
        return ""

"""Obeying robots.txt (RFC 9309)."""

import asyncio
import re
from dataclasses import replace
from importlib.metadata import version

import httpx
from protego import Protego

from services.web_retrieval.errors import DisallowedError
from services.web_retrieval.fetching.transport import Transport

AGENT = "Askline"
KEEP_SECONDS = 3600
MAX_REDIRECTS = 5
# The least that RFC 9309 lets a crawler read.
MAX_ROBOTS_BYTES = 500 * 1024

# Each spelling of the field that Protego accepts, and the product token after it.
_AGENT_LINE = re.compile(r"\s*user(?:-|\s*)agent(?:\s*:|\s)\s*(\*(?![\w-])|[\w-]*)", re.IGNORECASE)


def user_agent(contact: str) -> str:
    return f"{AGENT}/{version('askline')} ({contact or 'question answering'})"


class Robots:
    """Each site's file is fetched once, however many of its pages are wanted at the same time."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        self._sites: dict[str, asyncio.Task[Protego]] = {}

    async def permit(self, url: httpx.URL) -> float:
        """The site's crawl delay. Raises if the page is disallowed, or the file is unreachable."""
        rules = await self._rules(url)
        if not rules.can_fetch(str(url), AGENT):
            raise DisallowedError("robots.txt disallows it")
        rate = rules.request_rate(AGENT)
        # Capped before dividing, as the file may give a number that no float holds.
        interval = min(rate.seconds, KEEP_SECONDS * rate.requests) / rate.requests if rate else 0
        return min(KEEP_SECONDS, max(rules.crawl_delay(AGENT) or 0, interval))

    async def sitemaps(self, url: httpx.URL) -> list[str]:
        """Those that the file of this address's site names."""
        return list((await self._rules(url)).sitemaps)

    async def _rules(self, url: httpx.URL) -> Protego:
        site = f"{url.scheme}://{url.netloc.decode()}"
        if site not in self._sites:
            self._sites[site] = asyncio.create_task(self._load(site))
        return await self._sites[site]

    async def _load(self, site: str) -> Protego:
        state = self._transport.state
        if (text := state.get(f"robots {site}")) is None:
            text = await self._fetch(httpx.URL(f"{site}/robots.txt"))
            state.put(f"robots {site}", text, KEEP_SECONDS)
        return Protego.parse("\n".join(map(_with_exact_agent, text.splitlines())))

    async def _fetch(self, url: httpx.URL) -> str:
        """A file that is not there allows everything."""
        limits = replace(self._transport.limits, max_bytes=MAX_ROBOTS_BYTES + 1, truncates=True)
        for _ in range(MAX_REDIRECTS + 1):
            response = await self._transport.get(url, limits=limits)
            if not (target := response.redirect_from(url)):
                found = response.body if response.status == 200 else b""
                if len(found) > MAX_ROBOTS_BYTES:
                    # Half of a rule would cover more paths than the whole.
                    found = found[: max(found.rfind(b"\n"), found.rfind(b"\r"), 0)]
                return found.decode("utf-8-sig", errors="replace")
            url = target
        return ""


def _with_exact_agent(line: str) -> str:
    """Protego takes `User-agent: Ask` for Askline's group, where the whole token must match."""
    if not (found := _AGENT_LINE.match(line)):
        return line
    token = found[1].lower()
    return f"User-agent: {token if token in ('*', AGENT.lower()) else 'other'}"

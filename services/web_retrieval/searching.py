"""Asking every provider a step's queries, less those that could add nothing."""

import asyncio
from collections.abc import Sequence
from itertools import chain, zip_longest
from urllib.parse import unquote

from pydantic import TypeAdapter

from services.web_retrieval.cache import Cache
from services.web_retrieval.cascade import Search
from services.web_retrieval.errors import IncompleteError, WebError
from services.web_retrieval.fetching.responses import parse_url
from services.web_retrieval.fetching.transport import Transport
from services.web_retrieval.providers.base import Hit, Provider, Query
from services.web_retrieval.providers.mediawiki import MediaWiki
from shared.language.people.names import is_full_mention, name_of, surname_of

MAX_URL_CHARACTERS = 1000
# Read whatever their titles, as a person's article may be under another of their names.
BEST_HITS = 3

_HITS = TypeAdapter(list[Hit])


class Searching:
    """Failures never raise: they are collected in `warnings`."""

    def __init__(self, providers: Sequence[Provider], http: Transport, cache: Cache) -> None:
        self._providers, self._http, self._cache = providers, http, cache
        # For each address that a wiki found, that wiki.
        self.wikis: dict[str, MediaWiki] = {}
        self.warnings: list[str] = []
        self.skipped_providers: list[str] = []
        self.reached_a_provider = False

    async def run(self, search: Search) -> list[Hit]:
        """Distinct hits, taking each search's best in turn."""
        found = await asyncio.gather(*(self._ask(provider, search) for provider in self._providers))
        by_query = chain.from_iterable(zip_longest(*found, fillvalue=[]))
        hits: dict[str, Hit] = {}
        for hit in filter(None, chain.from_iterable(zip_longest(*by_query))):
            # Providers differ in what they escape, and may link to a part of a page.
            first = hits.setdefault(unquote(str(parse_url(hit.url))), hit)
            # Each query gets its own snippet of a page.
            if hit.snippet not in first.snippet:
                first.snippet += f"\n\n{hit.snippet}"
        return list(hits.values())

    async def _ask(self, provider: Provider, search: Search) -> list[list[Hit]]:
        """The hits for each query."""
        if not isinstance(provider, MediaWiki):
            return await self._search_all(provider, search.queries, search.hits)
        found = await self._ask_wiki(provider, search)
        self.wikis |= {hit.url: provider for hit in chain.from_iterable(found)}
        return found

    async def _ask_wiki(self, wiki: MediaWiki, search: Search) -> list[list[Hit]]:
        """A wiki finds only pages with every word, so a longer query finds none that is new."""
        target_alone = Query(words=search.target.split())
        if search.target and self._cache.get("nothing", wiki.url, target_alone.text()):
            self.reached_a_provider = True
            return []
        if not search.is_for_a_life:
            return await self._search_all(wiki, search.queries, search.hits)
        first = await self._search(wiki, search.queries[0], search.hits)
        found, name = [first], name_of(search.target)
        has_their_page = any(is_full_mention(name, n) for hit in first for n in _names(hit))
        if len(first) >= search.hits and not has_their_page:
            found += await self._search_all(wiki, search.queries[1:], search.hits)
        return (
            [_may_be_about(search.target, hits) for hits in found] if wiki.is_wikimedia else found
        )

    async def _search_all(
        self, provider: Provider, queries: Sequence[Query], limit: int
    ) -> list[list[Hit]]:
        return await asyncio.gather(*(self._search(provider, query, limit) for query in queries))

    async def _search(self, provider: Provider, query: Query, limit: int) -> list[Hit]:
        key = ("search", provider.url, query.text(), str(limit))
        try:
            if cached := self._cache.get(*key):
                hits = _HITS.validate_json(cached)
            else:
                hits = list(filter(_is_web, await provider.search(self._http, query, limit)))
                if provider.cacheable:
                    self._cache.put(*key, value=_HITS.dump_json(hits).decode())
                if not hits and isinstance(provider, MediaWiki):
                    self._cache.put("nothing", provider.url, query.text(), value="1")
        except IncompleteError as error:
            # Not cached: the missing engines may be back for the next question.
            hits = []
            self.warnings.append(f"The web provider {provider.name} found nothing, but {error}.")
            self.skipped_providers += [provider.name] if error.is_new else []
        except WebError as error:
            self.warnings.append(f"The web provider {provider.name} was skipped: {error}.")
            self.skipped_providers.append(provider.name)
            return []
        self.reached_a_provider = True
        return hits


def _may_be_about(person: str, hits: list[Hit]) -> list[Hit]:
    """An encyclopaedia names an article for its subject. Its other hits only mention them."""
    surname = surname_of(name_of(person))
    titled = (hit for hit in hits[BEST_HITS:] if any(surname in name for name in _names(hit)))
    return [*hits[:BEST_HITS], *titled]


def _names(hit: Hit) -> list[tuple[str, ...]]:
    return [name_of(title) for title in (hit.title, hit.other_title) if title]


def _is_web(hit: Hit) -> bool:
    try:
        return bool(parse_url(hit.url)) and len(hit.url) <= MAX_URL_CHARACTERS
    except WebError:
        return False

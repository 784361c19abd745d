"""web_retrieval: pages or search snippets for the cascade's current step."""

import asyncio
import time
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

from services.web_retrieval.cascade import Plan, plan
from services.web_retrieval.extraction import extract_page
from services.web_retrieval.fetching.address_guard import Guard
from services.web_retrieval.fetching.robots import AGENT
from services.web_retrieval.fetching.state import LocalState, WebState
from services.web_retrieval.fetching.transport import Transport
from services.web_retrieval.passages import best_passages
from services.web_retrieval.providers.base import Provider
from services.web_retrieval.providers.brave import Brave
from services.web_retrieval.providers.mediawiki import MediaWiki
from services.web_retrieval.providers.searxng import Searxng
from services.web_retrieval.visit import Page, Visit
from shared.contracts.collections import Document
from shared.contracts.job import Job, Stage
from shared.documents.passages import opening, passages_of
from shared.documents.sites import trust_of
from shared.settings import Settings

# The later stages, and the cascade's later steps, need the rest of the question's time.
TIME_SHARE = 0.6


def load(settings: Settings, state: WebState | None = None, guard: Guard | None = None) -> Stage:
    if settings.has_web:
        extract_page("")  # Loads the extractor now, not during the first question.
    transport = partial(
        Transport,
        guard or Guard(settings.allowed_networks),
        state or LocalState(),
        f"{AGENT}/{version('askline')} ({settings.web_contact or 'question answering'})",
        settings.web_requests_per_second,
    )
    return partial(
        search_web, providers=configured_providers(settings), transport=transport, settings=settings
    )


def configured_providers(settings: Settings) -> list[Provider]:
    providers: list[Provider] = []
    if settings.mediawiki_url:
        providers.append(MediaWiki(settings.mediawiki_url))
    if settings.searxng_url:
        providers.append(Searxng(settings.searxng_url))
    if settings.brave_key:
        providers.append(Brave(settings.brave_url, settings.brave_key))
    return providers


def search_web(
    job: Job, providers: list[Provider], transport: Callable[[float], Transport], settings: Settings
) -> Job:
    if not providers:
        return job.warn("web_retrieval has no provider configured.").but(steps=[])
    seconds = min(settings.web_seconds, TIME_SHARE * (job.deadline - time.time()))
    visit = Visit(providers, transport(time.time() + seconds), settings.web_cache_seconds)
    pages = asyncio.run(_collect(visit, plan(job), settings))
    for warning in visit.warnings:
        job = job.warn(warning)
    job = job.but(skipped_providers=visit.skipped_providers)
    if not visit.reached_a_provider:
        # The later steps would only wait for the same failure.
        job = job.but(steps=[])
    documents = [
        Document(id=page.url[:1000], title=page.title[:300], text=page.text, url=page.url[:8000])
        for page in pages
        if trust_of(page.url, settings.trust)
    ]
    if job.analysed.kind == "factoid":
        return best_passages(job, [passage for d in documents for passage in passages_of(d)])
    openings = (
        opening(list(passages_of(document))) for document in documents if document.text.strip()
    )
    return job.but(snippets=[page.but(score=-rank / 100) for rank, page in enumerate(openings)])


async def _collect(visit: Visit, step: Plan, settings: Settings) -> list[Page]:
    found = await visit.search(step.queries, step.hits)
    hits = [hit for hit in found if trust_of(hit.url, settings.trust)]
    if step.fetch:
        return await visit.fetch(hits)
    return [Page(url=hit.url, title=hit.title, text=hit.snippet) for hit in hits]

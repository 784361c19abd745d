"""Keeping a collection in step with a site."""

import asyncio
from collections.abc import Iterator

from askline.local.ingestion import Ingestion
from askline.local.sites.addresses import name_of, origin_of
from askline.local.sites.crawl import Crawl
from askline.local.sites.fetcher import Fetcher, PageError
from askline.local.sites.frontier import MAX_VARIANTS
from askline.local.sites.memory import Memory
from askline.local.sites.pages import PageReader
from askline.local.sites.starting import Start, find_start
from askline.local.sites.storing import SiteStore
from askline.output.counts import counted
from askline.output.progress import progress
from askline.output.terminal import tell
from askline.settings import Settings
from services.indexer.intake import reading_of
from shared.contracts.source_files import FileReport

_NO_TEXT = (
    "no page with text was found there. Askline runs no scripts: if the site needs them, "
    "ingest its source files."
)


def ingest_site(
    run: Ingestion, address: str, settings: Settings, max_pages: int, gateway: str | None
) -> None:
    """Nothing is pruned from a site that gave no page at all: it is more likely down than empty."""
    origin, reported = origin_of(address), len(run.report.files)
    owner = f"{gateway or ''} {run.collection} {origin}"
    memory = Memory(settings.home, owner, reading_of(run.read_options, run.prefix_ids))
    known = run.known_files(origin)
    notes: list[str] = []
    try:
        with asyncio.Runner() as runner, run.intake() as intake:
            fetcher = Fetcher(settings, runner)
            reader = PageReader(fetcher, memory.pages, confirms=run.prunes)
            store = SiteStore(intake, origin, known, run.read_options)
            try:
                start = find_start(address, fetcher, reader, store.before)
            except PageError as error:
                store.fail(name_of(address), str(error))
                return
            if fetcher.delay > 1:
                tell(f"{address} asks for {fetcher.delay:g} seconds between requests.")
            with progress("Reading pages, up to the limit", max_pages) as meter:
                crawl = Crawl(start, reader, store, max_pages, meter.advance)
                crawl.run()
            if not store.held and not any(file.status == "failed" for file in intake.reports):
                is_error = isinstance(start.first, PageError)
                store.fail(name_of(start.address), _cause(start) if is_error else _NO_TEXT)
        saw_everything = bool(store.held) and not (crawl.stopped or crawl.has_gaps)
        if store.held:
            notes += _notes(address, start, crawl)
            run.prune(origin, store.to_keep(saw_everything))
        if run.prunes and store.before and not saw_everything:
            spared = "only pages known to be gone were" if store.held else "nothing was"
            notes.append(f"the site was not seen whole, so {spared} pruned.")
        if saw_everything:
            memory.pages = {name: page for name, page in memory.pages.items() if crawl.saw(name)}
    finally:
        notes += _save(memory)
        _annotate(run.report.files[reported:], notes)


def _cause(start: Start) -> str:
    cause = str(start.first)
    return f"{cause} Check the address." if cause.endswith(").") else cause


def _notes(asked: str, start: Start, crawl: Crawl) -> Iterator[str]:
    is_file = not isinstance(start.first, PageError) and not start.first.page.is_html
    if origin_of(start.scope.folder) != origin_of(asked) and not is_file:
        yield f"the pages beneath {start.scope.folder} were read."
    yield from start.doubts
    if traps := crawl.frontier.traps:
        links = counted(traps, "link")
        yield f"Askline did not follow {links} to histories, forms, searches and the like."
    for path in crawl.frontier.crowded_paths()[:5]:
        yield f"{path} is linked with over {MAX_VARIANTS} queries. A sitemap can list the rest."
    if crawl.stopped:
        yield crawl.stopped


def _save(memory: Memory) -> list[str]:
    try:
        if memory.pages:
            memory.save()
    except OSError as error:
        return [
            f"{memory.path} cannot be written: {error.strerror}. The next run will download "
            "every page again, unless --home names a folder that can."
        ]
    return []


def _annotate(files: list[FileReport], notes: list[str]) -> None:
    """What concerns the whole site goes with its first page."""
    for first in files[:1]:
        first.notes = [*first.notes, *notes]

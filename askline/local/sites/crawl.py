"""Going through a site: what its sitemaps list, and whatever those pages link to."""

from collections.abc import Callable

from askline.local.sites import downloads
from askline.local.sites.addresses import folder_of, name_of
from askline.local.sites.fetcher import (
    AbsentError,
    PageError,
    RefusedError,
    StoppedError,
    TooLargeError,
)
from askline.local.sites.frontier import Frontier
from askline.local.sites.memory import Page
from askline.local.sites.pages import Fetched, PageReader
from askline.local.sites.starting import Start
from askline.local.sites.storing import SiteStore
from askline.local.sites.traps import is_trap
from askline.output.counts import counted
from services.web_retrieval.fetching.robots import MAX_REDIRECTS

MAX_FAILURES_IN_A_ROW = 10
# Broken links, copies and the like do not count as pages, but they too must end somewhere.
READS_PER_PAGE = 10
_COPY = "it is a copy of another page."


class Crawl:
    """`stopped` says why it ended early. If it `has_gaps`, some links could not be seen."""

    def __init__(
        self,
        start: Start,
        reader: PageReader,
        store: SiteStore,
        max_pages: int,
        on_page: Callable[[], None],
    ) -> None:
        self._start, self._reader, self._store = start, reader, store
        self._max_pages, self._on_page = max_pages, on_page
        self._lastmods = {name_of(address): when for address, when in start.listed.items()}
        self._asked: set[str] = set()
        self._settled: set[str] = set()
        self._by_content: dict[str, str] = {}
        self._reads = self._failures = 0
        self.frontier = Frontier(start.scope, store.before)
        self.has_gaps = bool(start.doubts)
        self.stopped: str | None = None

    def run(self) -> None:
        for address in self._start.listed:
            self.frontier.add(address, is_listed=True)
        self._visit(self._start.address, self._start.first)
        self._drain()
        if self.has_gaps:
            # The pages behind a gap are kept, so they are also kept up to date.
            for name in sorted(self._store.before - self._settled):
                old = self._reader.pages.get(name)
                self.frontier.add(old.address if old else name, is_listed=True)
                if not old and name.endswith("/"):
                    self.frontier.add(f"{name}index.html")
            self._drain()

    def saw(self, name: str) -> bool:
        return name in self._settled

    def _drain(self) -> None:
        while not self.stopped and (address := self.frontier.pop()):
            if self._is_new(address) and not downloads.is_never_read(address) and self._has_room():
                self._visit(address)

    def _is_new(self, address: str) -> bool:
        return address not in self._asked and name_of(address) not in self._settled

    def _has_room(self) -> bool:
        limit = self._max_pages
        if len(self._store.held) >= limit or self._reads >= max(100, READS_PER_PAGE * limit):
            pages = counted(limit, "page")
            self.stopped = f"the limit of {pages} was reached. --max-pages raises it."
        return not self.stopped

    def _visit(
        self, address: str, first: Fetched | PageError | None = None, may_defer: bool = True
    ) -> None:
        """Follows redirects that stay beneath the path. `first` is what is known of the address."""
        left: list[str] = []
        try:
            for _ in range(MAX_REDIRECTS + 1):
                self._asked.add(address)
                self._reads += 1
                found = first or self._reader.read(
                    address, self._lastmods.get(name_of(address), "")
                )
                if isinstance(found, PageError):
                    raise found
                if isinstance(found, Fetched):
                    self._take(found, may_defer)
                    break
                if not (target := self._start.scope.admit(found.target)) or is_trap(target):
                    kind = AbsentError if found.is_permanent else RefusedError
                    raise kind("it redirects away from the pages beneath the path.")
                left.append(name_of(address))
                if name_of(address := target) in self._settled:
                    break
            else:
                raise RefusedError("it redirects too often. Check it in a browser.")
        except PageError as error:
            self._on_error(name_of(address), error)
        else:
            self._failures = 0
        if name_of(address) in self._store.held or name_of(address) in self._store.dropped:
            self._store.dropped |= set(left) - {name_of(address)} - self._store.held.keys()

    def _take(self, fetched: Fetched, may_defer: bool) -> None:
        page, name = fetched.page, name_of(fetched.page.address)
        self._settled.add(name)
        outline, twin = page.outline, self._by_content.get(page.content)
        # A site that gives one page for every address would otherwise be endless.
        if not twin or name.count("/") <= twin.count("/"):
            for link in outline.links:
                self.frontier.add(link)
        if outline.refresh and name_of(outline.refresh) != name:
            self.frontier.add(outline.refresh)
            self._store.skip(name, "it only sends its reader to another page.")
        elif outline.noindex:
            self._store.skip(name, "it asks not to be indexed.")
        elif twin or self._defers_to_canonical(page, may_defer):
            self._store.skip(name, _COPY)
        elif self._has_room():
            if not fetched.response and self._store.needs_body(page):
                fetched = self._reader.read_again(page)
            self._store.put(fetched)
            if name in self._store.held:
                self._by_content[page.content] = name
                self._on_page()

    def _defers_to_canonical(self, page: Page, may_visit: bool) -> bool:
        """Only once the canonical page is in, so that a wrong link loses nothing."""
        address = page.outline.canonical and self._start.scope.admit(page.outline.canonical)
        if not address or is_trap(address):
            return False
        if may_visit and self._is_new(address):
            self._visit(address, may_defer=False)
        if not (other := self._store.held.get(name_of(address))):
            return False
        # A common mistake in a template names the front page as every page's canonical.
        is_front = name_of(address) in (self._start.scope.folder, name_of(self._start.address))
        is_front |= name_of(address) == folder_of(page.address) and "?" not in page.address
        return not is_front or other.outline.title == page.outline.title

    def _on_error(self, name: str, error: PageError) -> None:
        if isinstance(error, AbsentError | RefusedError):
            was_read = self._reader.pages.pop(name, None) or name in self._store.before
            # A page that could be read before may be refused by mistake, or only for a while.
            if isinstance(error, AbsentError) or not was_read:
                # Left unsettled: a server without `/a/` may still have `/a/index.html`.
                self._store.skip(name, str(error))
                return
        self._settled.add(name)
        self._store.fail(name, str(error))
        if isinstance(error, TooLargeError):
            return
        kind = downloads.kind_in(name)
        self.has_gaps |= kind in downloads.HTML or not downloads.is_read(kind)
        self._failures += not isinstance(error, RefusedError)
        if isinstance(error, StoppedError) or self._failures >= MAX_FAILURES_IN_A_ROW:
            self.stopped = "the site keeps failing or throttling, so the run stopped. Try later."

"""Handing a site's pages to the intake, and keeping account of what became of each."""

from askline.local.sites.addresses import name_of
from askline.local.sites.downloads import is_whole, open_download
from askline.local.sites.memory import Page
from askline.local.sites.pages import Fetched
from services.indexer.formats.files import ReadOptions
from services.indexer.intake import Intake
from shared.contracts.source_files import FileReport, KnownFiles


class SiteStore:
    """`before` are the pages that the collection had, and `held` those read into it by this run.

    `dropped` are known to have no place in it.
    """

    def __init__(
        self, intake: Intake, origin: str, known: KnownFiles, read_options: ReadOptions
    ) -> None:
        self._intake, self._origin = intake, origin
        self._known, self._read_options = known, read_options
        self.before = {*known.digests, *known.rows}
        self.held: dict[str, Page] = {}
        self.dropped: set[str] = set()

    def needs_body(self, page: Page) -> bool:
        """Whether the collection lacks what a remembered page gave."""
        name = name_of(page.address)
        if page.failure or page.digest is None:
            return not page.failure
        rows = self._known.rows.get(name, {}).get(page.digest, 0)
        return rows + (self._known.digests.get(name) == page.digest) != page.documents

    def put(self, fetched: Fetched) -> None:
        page, name = fetched.page, name_of(fetched.page.address)
        if fetched.response:
            opened = open_download(page.address, fetched.response, self._read_options)
            known = self._known.digests
            report = self._intake.take(opened, self._origin, name, name, known, True, page.address)
            page.digest, page.documents = self._intake.kept[self._origin][name], report.documents
            # Rows may fail for an id that another file has, and that may be gone at the next run.
            is_lasting = report.status == "failed" and is_whole(page.kind)
            page.failure = report.detail if is_lasting else None
        elif page.failure:
            self.fail(name, page.failure)
        elif page.documents:
            report = FileReport(name=name, status="unchanged", documents=page.documents)
            self._intake.record(self._origin, name, report, page.digest)
        else:
            self.skip(name, "it has no text.")
        if page.documents:
            self.held[name] = page
            self.dropped.discard(name)

    def skip(self, name: str, reason: str) -> None:
        self.dropped.add(name)
        self._record(FileReport(name=name, status="skipped", detail=reason))

    def fail(self, name: str, reason: str) -> None:
        self.dropped.discard(name)
        self._record(FileReport(name=name, status="failed", detail=reason))

    def to_keep(self, saw_everything: bool) -> dict[str, str | None]:
        """What pruning must leave. A page that was not seen goes only if nothing was missed."""
        unseen = {} if saw_everything else dict.fromkeys(self.before)
        kept = unseen | self._intake.kept.get(self._origin, {})
        return {name: digest for name, digest in kept.items() if name not in self.dropped}

    def _record(self, report: FileReport) -> None:
        self._intake.record(self._origin, report.name, report, None)

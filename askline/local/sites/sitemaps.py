"""Finding a site's sitemaps, and the pages that they list (sitemaps.org)."""

import gzip
import zlib
from collections import deque
from collections.abc import Iterator
from io import BytesIO

from lxml import etree

from askline.local.sites.addresses import folder_of, resolve, root_of
from askline.local.sites.fetcher import AbsentError, Fetcher, PageError, RefusedError, StoppedError
from askline.local.sites.scope import Scope
from services.web_retrieval.fetching.robots import MAX_REDIRECTS

# The protocol's own limits for one file.
MAX_SITEMAP_BYTES = 50 * 1024 * 1024
MAX_ENTRIES = 50_000
MAX_SITEMAPS = 100

OTHER_NAMES = ("sitemap.xml.gz", "sitemap_index.xml")


class Sitemaps:
    """`listed` has each page's `lastmod`, or "". With `problems`, there may be more pages."""

    def __init__(self, fetcher: Fetcher, scope: Scope) -> None:
        self._fetcher, self._scope = fetcher, scope
        self._tried: set[str] = set()
        self.listed: dict[str, str] = {}
        self.problems: list[str] = []

    def read(self, folder: str) -> None:
        """Those that robots.txt names, then the usual places from `folder` up, until one helps."""
        root = root_of(folder)
        named = (resolve(link, root) for link in self._fetcher.named_sitemaps(folder))
        self._read_all([address for address in named if address], is_guess=False)
        folders = [folder]
        while folders[-1] != root:
            folders.append(folder_of(folders[-1][:-1]))
        guesses = [f"{each}sitemap.xml" for each in folders]
        for guess in guesses + [each + name for each in (folder, root) for name in OTHER_NAMES]:
            if not self.listed:
                self._read_all([guess], is_guess=True)

    def _read_all(self, addresses: list[str], is_guess: bool) -> None:
        waiting = deque(addresses)
        while waiting:
            if (address := waiting.popleft()) in self._tried:
                continue
            if len(self._tried) >= MAX_SITEMAPS:
                if not is_guess or address not in addresses:
                    self.problems.append(f"only the first {MAX_SITEMAPS} sitemaps were read.")
                return
            self._tried.add(address)
            try:
                waiting += self._read_one(address)
            except StoppedError:
                raise
            except PageError as error:
                # Many sites answer a wrong guess with a refusal, or with their front page.
                is_wrong = is_guess and address in addresses and isinstance(error, RefusedError)
                if not (is_wrong or isinstance(error, AbsentError)):
                    self.problems.append(f"the sitemap {address} was not read: {error}")

    def _read_one(self, address: str) -> list[str]:
        """Gives the further sitemaps that it names."""
        further = []
        for kind, link, lastmod in sitemap_entries(self._download(address)):
            if not (found := resolve(link, address)):
                continue
            if kind == "sitemap":
                further.append(found)
            elif (page := self._scope.admit(found)) and len(self.listed) < 10 * MAX_ENTRIES:
                self.listed[page] = lastmod
        return further

    def _download(self, address: str) -> bytes:
        for _ in range(MAX_REDIRECTS + 1):
            response = self._fetcher.get(address)
            location = response.headers.get("location")
            if response.status == 200 or not (target := location and resolve(location, address)):
                return response.body
            address = target
        raise RefusedError("it redirects too often.")


def sitemap_entries(body: bytes) -> Iterator[tuple[str, str, str]]:
    """Each entry's kind, "url" or "sitemap", its address and its `lastmod`."""
    body = _expanded(body).removeprefix(b"\xef\xbb\xbf").lstrip()
    if body.startswith((b"http://", b"https://")):
        lines = body.decode(errors="replace").split(None, MAX_ENTRIES)
        entries: Iterator[tuple[str, str, str]] = (("url", line, "") for line in lines)
    else:
        entries = _xml_entries(body)
    for count, entry in enumerate(entries):
        if count == MAX_ENTRIES:
            raise PageError(f"it has over {MAX_ENTRIES:,} entries. Its owner can split it.")
        yield entry


def _expanded(body: bytes) -> bytes:
    if body.startswith(b"\x1f\x8b"):
        try:
            body = gzip.GzipFile(fileobj=BytesIO(body)).read(MAX_SITEMAP_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise PageError("its gzip data is damaged or cut short.") from None
    if len(body) > MAX_SITEMAP_BYTES:
        raise PageError(f"it is larger than {MAX_SITEMAP_BYTES:,} bytes. Its owner can split it.")
    return body


def _xml_entries(body: bytes) -> Iterator[tuple[str, str, str]]:
    """No entity is expanded and nothing is fetched. Each entry is dropped once it is read."""
    events = etree.iterparse(
        BytesIO(body), ("start", "end"), resolve_entities=False, load_dtd=False, no_network=True
    )
    root = None
    try:
        for event, element in events:
            if root is None:
                if _tag(element) not in ("urlset", "sitemapindex"):
                    break
                root = element
            elif event == "end" and element.getparent() is root:
                if link := element.findtext("{*}loc", "").strip():
                    yield _tag(element), link, element.findtext("{*}lastmod", "").strip()[:40]
                element.clear()
                del root[: root.index(element)]
    except etree.XMLSyntaxError as error:
        if root is not None:
            raise PageError(f"its XML is broken at line {error.lineno}.") from None
    if root is None:
        raise RefusedError("it is not a sitemap.")


def _tag(element: etree._Element) -> str:
    return str(element.tag).rpartition("}")[2]

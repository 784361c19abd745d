"""Where a crawl begins: the first page, the path to stay beneath, and what sitemaps list there."""

from dataclasses import dataclass

from askline.local.sites.addresses import name_of
from askline.local.sites.downloads import is_never_read, is_read, kind_in
from askline.local.sites.fetcher import AbsentError, Fetcher, PageError, RefusedError
from askline.local.sites.pages import Fetched, PageReader, Redirect
from askline.local.sites.scope import Scope, as_folder, choose_scope, possible_scopes
from askline.local.sites.sitemaps import Sitemaps
from services.web_retrieval.fetching.robots import MAX_REDIRECTS


@dataclass(frozen=True)
class Start:
    """`listed` has each page's `lastmod`. `doubts` say why pages may have been missed."""

    address: str
    first: Fetched | PageError
    scope: Scope
    listed: dict[str, str]
    doubts: list[str]


def find_start(asked: str, fetcher: Fetcher, reader: PageReader, stored: set[str]) -> Start:
    """A folder with no page of its own may still be in a sitemap. Other failures are raised."""
    address, is_permanent = asked, True
    first: Fetched | PageError
    for _ in range(MAX_REDIRECTS + 1):
        try:
            found = reader.read(address)
        except (AbsentError, RefusedError) as error:
            first = error
            break
        if isinstance(found, Redirect):
            address, is_permanent = found.target, is_permanent and found.is_permanent
        elif (target := found.page.outline.refresh) and name_of(target) != name_of(address):
            address, is_permanent = target, False
        else:
            first = found
            break
    else:
        raise PageError("it redirects too often. Check it in a browser.")
    if isinstance(first, PageError):
        if is_read(kind_in(address)) or is_never_read(address):
            return Start(address, first, as_folder(address), {}, [])
        narrow = wide = as_folder(address)
    elif first.page.is_html:
        narrow, wide = possible_scopes(asked, address, first.page.outline.is_wiki)
    else:
        return Start(address, first, as_folder(address), {}, [])
    sitemaps = Sitemaps(fetcher, wide)
    sitemaps.read(narrow.folder)
    links = first.page.outline.links if isinstance(first, Fetched) else ()
    scope = choose_scope(narrow, wide, [*links, *sitemaps.listed])
    doubts = sitemaps.problems
    # Such as to a form for signing in.
    if not is_permanent and not all(map(scope.holds, stored)):
        doubts.append(f"it redirects, for now, to {address}, away from the pages that are stored.")
    return Start(address, first, scope, sitemaps.listed, doubts)

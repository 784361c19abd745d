"""What a page says to a crawler: its links, its preferred address, and whether to keep it."""

import re
import sys
from collections.abc import Iterable

from lxml.html import HtmlElement

from askline.local.sites.addresses import resolve
from services.web_retrieval.fetching.robots import AGENT
from shared.contracts.records import Record
from shared.documents import markup

MAX_LINKS = 50_000

_WIKIS = ("mediawiki", "dokuwiki")
_REFRESH = re.compile(r"""\s*(\d+)[\d.]*\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)""", re.IGNORECASE)
# A page that moves on as soon as this is not there to be read.
_REDIRECT_SECONDS = 5
# In X-Robots-Tag, any other word before a colon names the agent that the rest is for.
_AGENT_PREFIX = re.compile(r"\s*(?!max-|unavailable_after)([\w-]+)\s*:")


class Outline(Record):
    """`links` are those to the page's own host that may be followed."""

    title: str = ""
    links: tuple[str, ...] = ()
    canonical: str | None = None
    refresh: str | None = None
    noindex: bool = False
    is_wiki: bool = False


def outline_of(address: str, page: str | None, robots_headers: Iterable[str]) -> Outline:
    """`page` is None for a file that is not HTML."""
    try:
        tree = markup.parse(page or "", whole=True)
    except ValueError:
        # The page's reader refuses it too, and says why.
        tree = markup.parse(page or "")
    rules = [*map(_for_askline, robots_headers), *_metas(tree, "name", "robots", AGENT.lower())]
    words = set(re.split(r"\s*,\s*|(?<![:\s])\s+", ",".join(rules).strip().lower()))
    bases = (resolve(href, address) for href in tree.xpath("//base/@href"))
    base = next(bases, None) or address
    canonicals = (e.get("href", "") for e in tree.iter("link") if "canonical" in _relations(e))
    refreshes = filter(None, map(_REFRESH.match, _metas(tree, "http-equiv", "refresh")))
    moves = (found[2] for found in refreshes if float(found[1]) <= _REDIRECT_SECONDS)
    return Outline(
        title=markup.title_of(tree),
        links=() if words & {"nofollow", "none"} else _links(tree, base, address),
        canonical=next((resolve(href, base) for href in canonicals), None),
        refresh=next((resolve(href, base) for href in moves), None),
        noindex=bool(words & {"noindex", "none"}),
        is_wiki=any(name.lower().startswith(_WIKIS) for name in _metas(tree, "name", "generator")),
    )


def _links(tree: HtmlElement, base: str, address: str) -> tuple[str, ...]:
    written = (
        element.get("src" if "frame" in element.tag else "href")
        for element in tree.iter("a", "area", "frame", "iframe", "link")
        if "nofollow" not in _relations(element)
        and (element.tag != "link" or "next" in _relations(element))
    )
    distinct = list(dict.fromkeys(link.partition("#")[0] for link in written if link))
    found, host = (resolve(link, base) for link in distinct[:MAX_LINKS]), address.split("/")[2]
    # Every page repeats the site's menu, so one copy of each address is kept.
    return tuple(dict.fromkeys(sys.intern(a) for a in found if a and a.split("/")[2] == host))


def _metas(tree: HtmlElement, attribute: str, *names: str) -> list[str]:
    """Not those in <noscript>, which often sends a browser without scripts to an apology."""
    metas = tree.xpath("//meta[not(ancestor::noscript)]")
    return [e.get("content", "") for e in metas if e.get(attribute, "").strip().lower() in names]


def _relations(element: HtmlElement) -> list[str]:
    return str(element.get("rel", "")).lower().split()


def _for_askline(header: str) -> str:
    if not (agent := _AGENT_PREFIX.match(header)):
        return header
    return header[agent.end() :] if agent[1].lower() == AGENT.lower() else ""

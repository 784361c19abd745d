"""Sitemaps: where they are found, how far they are believed, and what is refused."""

import gzip
from datetime import date

import pytest

from askline.local.sites import pages, sitemaps
from askline.local.sites.fetcher import PageError
from askline.local.sites.sitemaps import OTHER_NAMES, sitemap_entries


def sitemap(*addresses, lastmod="", root="urlset", entry="url"):
    entries = "".join(
        f"<{entry}><loc> {address} </loc><lastmod>{lastmod}</lastmod></{entry}>"
        for address in addresses
    )
    return f'<{root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">{entries}</{root}>'


@pytest.mark.parametrize("place", ["/guide/sitemap.xml", "/sitemap_index.xml", "/named"])
def test_a_sitemap_is_found_and_links_add_what_it_lacks(
    ingest, publish, site, stored, place, monkeypatch
):
    monkeypatch.setattr(sitemaps, "OTHER_NAMES", OTHER_NAMES)
    site.routes["/robots.txt"] = f"Sitemap: {site.url}/named"
    site.routes[place] = sitemap(f"{site.url}/guide/listed", f"{site.url}/guidebook")
    publish("/guide/listed", "linked")
    publish("/guide/linked")
    ingest()
    assert (list(stored()), site.asked("/guidebook")) == (["/guide/listed", "/guide/linked"], [])


def test_an_index_leads_to_packed_sitemaps_each_read_once(ingest, publish, site, stored):
    parts = (f"{site.url}/1.xml.gz", f"{site.url}/sitemap.xml")
    site.routes["/sitemap.xml"] = sitemap(*parts, root="sitemapindex", entry="sitemap")
    site.routes["/1.xml.gz"] = gzip.compress(sitemap(f"{site.url}/guide/a").encode())
    publish("/guide/a")
    ingest()
    assert (list(stored()), len(site.asked("/sitemap.xml"))) == (["/guide/a"], 1)


@pytest.mark.parametrize("useless", [sitemap("/blog/a"), "<!doctype html><p>Not found"])
def test_links_serve_when_a_sitemap_lists_nothing_beneath_the_path(ingest, publish, site, useless):
    site.routes["/sitemap.xml"] = useless
    publish("/guide/", "a")
    publish("/guide/a")
    report = ingest()
    assert (report["added"], report["said"]) == (2, "")


@pytest.fixture
def listed(ingest, publish, site):
    """Lists a page with a `lastmod`, ingests, and says whether the page was asked for."""
    publish("/guide/")
    publish("/guide/a")

    def is_asked(lastmod, *flags):
        site.routes["/sitemap.xml"] = sitemap(f"{site.url}/guide/a", lastmod=lastmod)
        ingest(*flags)
        return bool(site.asked("/guide/a"))

    return is_asked


def test_the_same_lastmod_spares_the_request_for_a_while(listed, monkeypatch):
    dates = ("2020-01-01", "2020-01-01", "2020-01-02T10:00:00Z", "2020-01-02T10:00:00Z")
    assert list(map(listed, dates)) == [True, False, True, False]
    monkeypatch.setattr(pages, "TRUST_LASTMOD_SECONDS", 0)
    assert listed(dates[-1])


def test_a_lastmod_of_today_may_hide_a_later_change(listed):
    assert [listed(date.today()), listed(date.today())] == [True, True]


def test_pruning_finds_a_gone_page_that_a_stale_sitemap_lists(listed, site, stored):
    listed("2020-01-01")
    del site.routes["/guide/a"]
    listed("2020-01-01", "--prune")
    assert list(stored()) == ["/guide/"]


@pytest.mark.parametrize("broken", [(500, {}, ""), "<urlset><url>"])
def test_the_pages_of_a_failing_sitemap_are_not_pruned(listed, ingest, site, stored, broken):
    listed("")
    site.routes["/sitemap.xml"] = broken
    assert "sitemap.xml was not read" in ingest("--prune")["said"]
    assert "/guide/a" in stored()


def test_entities_are_not_expanded(write):
    own = write("own.txt", "private").as_uri()
    doctype = f'<!DOCTYPE urlset [<!ENTITY a "inner"><!ENTITY b SYSTEM "{own}">]>'
    entries = sitemap_entries((doctype + sitemap("/x&a;", "/y&b;", "/z?a&amp;b")).encode())
    assert [link for _, link, _ in entries] == ["/x", "/y", "/z?a&b"]


def test_a_list_in_plain_text_is_a_sitemap():
    entries = sitemap_entries(b"\xef\xbb\xbfhttp://a.test/1\r\nhttp://a.test/2\r\n")
    assert [link for _, link, _ in entries] == ["http://a.test/1", "http://a.test/2"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (gzip.compress(b" " * 2000), "larger than"),
        (gzip.compress(b"<urlset/>")[:-9], "damaged"),
        (sitemap("/1", "/2", "/3").encode(), "over 2 entries"),
    ],
    ids=["large", "damaged", "long"],
)
def test_a_sitemap_is_bounded(body, cause, monkeypatch):
    monkeypatch.setattr(sitemaps, "MAX_SITEMAP_BYTES", 1000)
    monkeypatch.setattr(sitemaps, "MAX_ENTRIES", 2)
    with pytest.raises(PageError, match=cause):
        list(sitemap_entries(body))

import asyncio
import gzip
import ssl
import threading
import time
from ipaddress import ip_address

import pytest
import trustme

from services.web_retrieval.fetching.address_guard import Guard
from services.web_retrieval.fetching.responses import MAX_BYTES
from services.web_retrieval.fetching.state import FAILURES_TO_OPEN
from services.web_retrieval.providers.base import Hit
from services.web_retrieval.visit import Visit
from tests.web import serve


def fetch(http, *urls, cache=0):
    visit = Visit([], http, cache)
    pages = asyncio.run(visit.fetch([Hit(url=url) for url in urls]))
    return [page.text for page in pages], " ".join(visit.warnings)


def redirect(to):
    return 302, {"Location": to}, ""


@pytest.mark.parametrize(
    "address",
    "127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.0.1 169.254.0.7 100.64.0.1 224.0.0.1 192.0.0.9 "
    ":: ::1 fe80::1 fc00::1 fec0::1 ff02::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1::".split(),
)
def test_addresses_that_are_not_public_are_not_permitted(address):
    assert not Guard([]).permits(ip_address(address))


@pytest.mark.parametrize("address", ["93.184.216.34", "2606:2800:220:1::1", "::ffff:93.184.216.34"])
def test_public_addresses_are_permitted(address):
    assert Guard([]).permits(ip_address(address))


def test_a_name_that_resolves_to_loopback_is_refused_unless_allowed(site, transport, resolver):
    site.routes["/a"] = "<p>Hello.</p>"
    url = f"http://pages.test:{site.port}/a"
    texts, warning = fetch(transport(guard=Guard([], resolver)), url)
    assert (texts, "not public" in warning, site.requests) == ([], True, [])
    assert fetch(transport(), url) == (["Hello."], "")
    headers = site.asked("/a")[0].headers
    assert (headers["Host"], headers["User-Agent"][:7]) == (f"pages.test:{site.port}", "Askline")


def test_the_guard_sees_each_redirect_and_every_address_of_a_name(site, transport, resolver):
    resolver.names["inner.test"] = ["127.0.0.1", "127.0.0.2"]
    site.routes |= {"/a": redirect(f"http://inner.test:{site.port}/secret"), "/secret": "x"}
    texts, warning = fetch(transport(), f"{site.url}/a")
    assert (texts, "not public" in warning, site.asked("/secret")) == ([], True, [])


def test_a_name_that_changes_its_address_is_checked_again(site, transport, resolver):
    def robots(request):
        resolver.names["rebind.test"] = ["127.0.0.2"]
        return ""

    site.routes |= {"/robots.txt": robots, "/a": "x"}
    assert "not public" in fetch(transport(), f"http://rebind.test:{site.port}/a")[1]


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        (redirect("/a"), "redirects too often"),
        (redirect("file:///nowhere"), "not an http(s) address"),
        (redirect("ftp://pages.test/a"), "not an http(s) address"),
        (redirect("http://name:secret@pages.test/"), "holds a password"),
        (redirect("http://unknown.invalid/"), "does not resolve"),
        (b"x" * (MAX_BYTES + 1), "larger than"),
        (
            (200, {"Content-Encoding": "gzip"}, gzip.compress(b"0" * 10 * MAX_BYTES, 1)),
            "larger than",
        ),
        ((200, {"Content-Encoding": "gzip"}, b"junk"), "compression is broken"),
        ((200, {"Content-Type": "application/pdf"}, b"%PDF"), "neither HTML nor text"),
        ((410, {}, ""), "HTTP 410"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_page_is_skipped_with_its_reason_and_the_others_are_kept(
    site, transport, reply, reason
):
    site.routes |= {"/a": reply, "/b": (200, {"Content-Encoding": "gzip"}, gzip.compress(b"Fine."))}
    texts, warning = fetch(transport(), f"{site.url}/a", f"{site.url}/b")
    assert (texts, reason in warning) == (["Fine."], True), warning


def test_a_page_that_drips_is_cut_off_at_the_deadline(site, transport):
    def drip(request):
        for _ in range(300):
            time.sleep(0.05)
            yield "x"

    site.routes["/a"] = drip
    assert "did not answer in time" in fetch(transport(seconds=0.6), f"{site.url}/a")[1]


def test_pages_are_fetched_at_the_same_time(site, transport):
    together = threading.Barrier(3, timeout=4)
    site.routes["/a"] = lambda request: f"Page {together.wait()}."
    texts, _ = fetch(transport(), *(f"{site.url}/a?{i}" for i in range(3)))
    assert sorted(texts) == ["Page 0.", "Page 1.", "Page 2."]


def test_robots_txt_is_fetched_once_and_obeyed_also_after_a_redirect(site, transport):
    site.routes |= {
        "/robots.txt": "User-agent: *\nAllow: /\n\nUser-agent: askline\nDisallow: /private",
        "/open": "Open.",
        "/private": "Private.",
        "/hop": redirect("/private"),
    }
    texts, warning = fetch(
        transport(), *(f"{site.url}/{path}" for path in ("open", "private", "hop"))
    )
    assert (texts, "2 of 3" in warning, "robots.txt disallows" in warning) == (
        ["Open."],
        True,
        True,
    )
    assert (len(site.asked("/robots.txt")), site.asked("/private")) == (1, [])


def test_a_site_whose_robots_txt_fails_is_not_fetched(site, transport):
    site.routes |= {"/robots.txt": (503, {}, ""), "/a": "x"}
    assert (fetch(transport(), f"{site.url}/a")[0], site.asked("/a")) == ([], [])


def test_a_page_is_cached(site, transport):
    site.routes["/a"] = "Once."
    assert [fetch(transport(), f"{site.url}/a", cache=60)[0] for _ in range(2)] == [["Once."]] * 2
    assert len(site.asked("/a")) == 1


@pytest.mark.parametrize(
    ("reply", "tries"), [((500, {}, ""), FAILURES_TO_OPEN), ((429, {"Retry-After": "60"}, ""), 1)]
)
def test_a_failing_or_throttling_host_is_left_alone(site, transport, reply, tries):
    site.routes["/a"] = reply
    warnings = [fetch(transport(), f"{site.url}/a")[1] for _ in range(5)]
    assert (len(site.asked("/a")), "left alone" in warnings[-1]) == (tries, True)


def test_a_crawl_delay_limits_how_many_pages_fit_the_deadline(site, transport):
    site.routes |= {"/robots.txt": "User-agent: *\nCrawl-delay: 60", "/a": "x"}
    _, warning = fetch(transport(), *(f"{site.url}/a?{i}" for i in range(4)))
    assert (len(site.asked("/a")), "rate limit" in warning) == (1, True)


def test_a_certificate_is_checked_against_the_name_and_not_the_address(transport, monkeypatch):
    authority, server, client = (
        trustme.CA(),
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER),
        ssl.create_default_context(),
    )
    authority.issue_cert("pages.test").configure_cert(server)
    authority.configure_trust(client)
    monkeypatch.setattr("services.web_retrieval.fetching.transport._tls", lambda: client)
    with serve(server) as site:
        site.routes["/a"] = "<p>Hello.</p>"
        assert fetch(transport(), f"https://pages.test:{site.port}/a") == (["Hello."], "")
        texts, warning = fetch(transport(), f"https://other.test:{site.port}/a")
    assert (texts, "skipped" in warning, len(site.asked("/a"))) == ([], True, 1)


def test_a_charset_that_gives_invalid_unicode_is_passed_over(site, transport):
    headers = {"Content-Type": "text/plain; charset=unicode_escape; charset=iso-8859-1"}
    site.routes["/a"] = 200, headers, b"Caf\xe9 \\ud800"
    assert fetch(transport(), f"{site.url}/a") == (["Café \\ud800"], "")

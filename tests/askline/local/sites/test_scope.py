"""What an address stands for. Nothing here is fetched."""

import pytest

from askline.local.sites.addresses import name_of, resolve
from askline.local.sites.scope import Scope, choose_scope, possible_scopes
from askline.local.sites.traps import is_trap

SITE = "https://a.test"


@pytest.mark.parametrize(
    ("asked", "reached", "link", "folder"),
    [
        ("/guide", "/guide", "/guidebook", "/guide/"),
        ("/docs/guide", "/docs/guide", "/docs/guide/a", "/docs/guide/"),
        ("/docs/intro", "/docs/intro", "/docs/next", "/docs/"),
        ("/docs/guide/", "/docs/guide", "/docs/next", "/docs/guide/"),
        ("/docs/3.11", "/docs/3.11/", "/docs/next", "/docs/3.11/"),
        ("/guide/", "/guide/en/start.html", "/", "/guide/"),
        ("/w/index.php?title=Mill", "/w/index.php?title=Mill", "/", "/w/"),
        ("http://a.test/guide/", "/guide/en/", "/", "/guide/"),
        ("https://docs.a.test/", "/docs/", "/", "/docs/"),
    ],
)
def test_the_path_to_stay_beneath(asked, reached, link, folder):
    narrow, wide = possible_scopes(resolve(asked, SITE), SITE + reached, is_wiki=False)
    assert choose_scope(narrow, wide, [SITE + link]).folder == SITE + folder


def test_only_the_same_host_is_inside_and_http_is_taken_for_https():
    links = ("http://a.test/x", "https://a.test.b.test/x", "https://a.test:8443/x")
    assert list(map(Scope(f"{SITE}/").admit, links)) == [f"{SITE}/x", None, None]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("HTTPS://A.test:443/a/./b/../", "/a/index.html#top"),
        ("/café (1)", "/caf%c3%a9%20%281%29"),
        ("/a?x=1&y=2", "/a;jsessionid=9?y=2&utm_source=z&x=1"),
    ],
)
def test_spellings_of_one_address_have_one_name(one, other):
    assert name_of(resolve(one, SITE)) == name_of(resolve(other, SITE))


@pytest.mark.parametrize(
    "path",
    ["/i.php?title=Special%3ALog", "/doku.php?id=a&do=edit", "/a/b/a/b/a/b/a/", "/A/_history"],
)
def test_machinery_is_a_trap(path):
    assert is_trap(SITE + path)


@pytest.mark.parametrize("path", ["/history", "/i.php?title=Mill&action=view", "/wiki/Help:Links"])
def test_articles_are_no_traps(path):
    assert not is_trap(SITE + path)

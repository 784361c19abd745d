"""Reading robots.txt as RFC 9309 says."""

import asyncio
import gzip
import time

import httpx
import pytest

from services.web_retrieval.errors import DisallowedError
from services.web_retrieval.fetching.responses import MAX_BYTES
from services.web_retrieval.fetching.robots import Robots

KIB_500 = 500 * 1024


@pytest.fixture
def delay_for(site, transport):
    """The pause that a robots.txt asks for before a path, or None if it disallows the path."""

    def ask(rules, path="/a"):
        site.routes["/robots.txt"] = rules
        try:
            return asyncio.run(Robots(transport()).permit(httpx.URL(site.url + path)))
        except DisallowedError:
            return None

    return ask


@pytest.mark.parametrize("other", ["Ask", "A", "ask*", "Askliner", "Askline-News", "MyAskline"])
def test_another_agents_group_does_not_replace_the_general_one(delay_for, other):
    assert delay_for(f"User-agent: {other}\nAllow: /\n\nUser-agent: *\nDisallow: /") is None


def test_another_agents_rules_do_not_join_the_group_before_them(delay_for):
    assert delay_for("User-agent: *\nDisallow: /b\nUser agent Ask\nDisallow: /") == 0


@pytest.mark.parametrize("own", ["Askline", "ASKLINE # us", "askline/0.1", "Askline*"])
def test_asklines_own_group_is_found_by_its_whole_token(delay_for, own):
    rules = f"User-agent: *\nAllow: /\n\nUser-agent: {own}\nUser-agent: Bo\nDisallow: /"
    assert delay_for(rules) is None


def padded(end, size):
    return "User-agent: *\n#".ljust(size - len(end) - 1, "x") + "\n" + end


def test_a_rule_at_the_end_of_500_kib_is_obeyed(delay_for):
    assert delay_for(padded("Disallow: /a\n", KIB_500) + "# more\n") is None


def test_a_rule_that_the_limit_cuts_short_is_left_out(delay_for):
    assert delay_for(padded("Disallow: /\nAllow: /a", KIB_500) + "ttic\n") is None


def test_the_500_kib_are_counted_after_decompression(delay_for):
    stored = gzip.compress(padded("Disallow: /a\n", KIB_500).encode(), compresslevel=0)

    def in_two_pieces():
        yield stored[: KIB_500 + 2]
        time.sleep(0.05)
        yield stored[KIB_500 + 2 :]

    assert delay_for((200, {"Content-Encoding": "gzip"}, in_two_pieces())) is None


def test_the_start_of_a_huge_file_is_read(delay_for):
    assert delay_for("User-agent: *\nCrawl-delay: 2\n#" + "x" * MAX_BYTES) == 2


def test_a_request_rate_counts_as_a_delay(delay_for):
    assert delay_for("User-agent: *\nCrawl-delay: 2\nRequest-rate: 10/1m") == 6


def test_a_request_rate_of_any_size_asks_for_at_most_an_hour(delay_for):
    assert delay_for("User-agent: *\nRequest-rate: 1/" + "9" * 400) == 3600

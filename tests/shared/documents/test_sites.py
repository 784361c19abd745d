import pytest

from shared.documents.sites import site_of


@pytest.mark.parametrize(
    ("url", "site"),
    [
        ("https://en.example.co.uk/a", "example.co.uk"),
        ("https://WWW.Example.org./", "example.org"),
        ("https://ana.github.io/", "ana.github.io"),
        ("https://www.bo.blogspot.com/", "bo.blogspot.com"),
        ("https://news.example.nhs.uk/", "example.nhs.uk"),
        ("http://wiki.intranet.test/", "intranet.test"),
        ("http://wiki/", "wiki"),
        ("http://127.0.0.2:80/", "127.0.0.2"),
        ("http://[::1]/", "::1"),
        ("", ""),
    ],
)
def test_a_site_is_its_owners_domain(url, site):
    assert site_of(url) == site

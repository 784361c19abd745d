import pytest

from shared.documents.sites import site_of, trust_of
from shared.language.people.names import (
    is_full_mention,
    is_short_mention,
    mentions,
    name_of,
    respell,
)


def test_runs_of_capitals_are_names_in_their_usual_order():
    text = 'In May, Sir John R. Hale met Joris van Aalten. BYRNE, Ada "Addy" Louise was there.'
    assert [m.name for m in mentions(text)][1:] == [
        ("john", "r", "hale"),
        ("joris", "aalten"),
        ("ada", "addy", "louise", "byrne"),
    ]


@pytest.mark.parametrize(
    ("asked", "written", "same"),
    [
        ("john hale", "John Rigby Hale", True),
        ("hale john", "Sir John Hale", True),
        ("rene szendrey", "René Szendrey", True),
        ("john f tarrow", "John Fenwick Tarrow", True),
        ("john f tarrow", "John Tarrow", True),
        ("king alric viii", "Alric VIII", True),
        ("belcastro", "Niccolò Belcastro", True),
        ("john hale", "Nathan Hale", False),
        ("john hale", "Hale", False),
        ("john", "John Hale", False),
        ("alric i", "Alric II", False),
        ("john f tarrow", "John Pell Tarrow", False),
    ],
)
def test_a_full_mention_has_the_whole_name(asked, written, same):
    assert is_full_mention(name_of(asked), name_of(written)) == same


@pytest.mark.parametrize(
    ("asked", "written", "mended"),
    [
        ("andrea tocceli", "andrea tocelli", True),
        ("albert holmstien", "albert holmstein", True),
        ("mario rossi", "maria rossi", False),
        ("tom hall", "tim hall", False),
        ("andre tocceli", "andrew tocelli", False),
    ],
)
def test_one_slip_is_mended_but_no_other_name_is_made(asked, written, mended):
    assert respell(asked.split(), [written.split()]) == (written.split() if mended else None)


def test_a_rank_alone_names_a_person_only_if_it_is_their_surname():
    assert is_short_mention(name_of("Ada Bishop"), name_of("Dr. Bishop"))
    assert not is_short_mention(name_of("Bishop Ada Byrne"), name_of("Bishop"))


def test_sites_and_their_trust():
    assert (
        site_of("http://en.example.co.uk/a")
        == site_of("https://example.co.uk:8443")
        == "example.co.uk"
    )
    weights = {"example.org": 2, "ads.example.org": 0, "*": 0.5}
    urls = ("http://www.example.org", "http://x.ads.example.org", "http://notexample.org")
    assert [trust_of(url, weights) for url in urls] == [2, 0, 0.5]

import pytest

from shared.documents.sites import site_of, trust_of
from shared.language.people.names import is_full_mention, mentions, name_of, respell


def test_runs_of_capitals_are_names_in_their_usual_order():
    text = 'In May, Sir John R. Hale met Ludwig van Beethoven. BYRNE, Ada "Addy" Louise was there.'
    assert [m.name for m in mentions(text)][1:] == [
        ("john", "r", "hale"),
        ("ludwig", "beethoven"),
        ("ada", "addy", "louise", "byrne"),
    ]


@pytest.mark.parametrize(
    ("asked", "written", "same"),
    [
        ("john hale", "John Rigby Hale", True),
        ("hale john", "Sir John Hale", True),
        ("andre kertesz", "André Kertész", True),
        ("john f kennedy", "John Fitzgerald Kennedy", True),
        ("john f kennedy", "John Kennedy", True),
        ("king henry viii", "Henry VIII", True),
        ("machiavelli", "Niccolò Machiavelli", True),
        ("john hale", "Nathan Hale", False),
        ("john hale", "Hale", False),
        ("john", "John Hale", False),
        ("henry i", "Henry II", False),
        ("john f kennedy", "John Pendleton Kennedy", False),
    ],
)
def test_a_full_mention_has_the_whole_name(asked, written, same):
    assert is_full_mention(name_of(asked), name_of(written)) == same


@pytest.mark.parametrize(
    ("asked", "written", "mended"),
    [
        ("andrea bocceli", "andrea bocelli", True),
        ("albert einstien", "albert einstein", True),
        ("mario rossi", "maria rossi", False),
        ("tom hall", "tim hall", False),
        ("andre bocceli", "andrew bocelli", False),
    ],
)
def test_one_slip_is_mended_but_no_other_name_is_made(asked, written, mended):
    assert respell(asked.split(), [written.split()]) == (written.split() if mended else None)


def test_sites_and_their_trust():
    assert (
        site_of("http://en.example.co.uk/a")
        == site_of("https://example.co.uk:8443")
        == "example.co.uk"
    )
    weights = {"example.org": 2, "ads.example.org": 0, "*": 0.5}
    urls = ("http://www.example.org", "http://x.ads.example.org", "http://notexample.org")
    assert [trust_of(url, weights) for url in urls] == [2, 0, 0.5]

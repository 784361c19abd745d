import pytest

from shared.language.acronyms import spelt_out


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("Ask the Harbour Safety Board (HSB).", {"hsb": "harbour safety board"}),
        ("It uses a write-ahead log (WAL) too.", {"wal": "write ahead log"}),
        ("The DoT (Department of Tides) agreed.", {"dot": "department of tides"}),
        ("NPS stands for net promoter score.", {"nps": "net promoter score"}),
        ("Two tide gauge units (TGUs) failed.", {"tgu": "tide gauge units"}),
        ("It was sold in Leeds (UK).", {}),
    ],
)
def test_an_acronym_is_paired_with_the_words_that_spell_it(text, found):
    assert {short: " ".join(long) for short, long in spelt_out(text).items()} == found

import pytest

from shared.language.people.life_spans import life_span


@pytest.mark.parametrize(
    ("text", "years"),
    [
        ("Ada Byrne (12 May 1801 – 3 June 1870) was a surveyor.", (1801, 1870)),
        ("Alric (c. 849-899), a king", (849, 899)),
        ("Alric (reigned 1066–1068)", None),
        ("Ada Byrne (born 1950)", None),
    ],
)
def test_years_in_brackets_are_a_life_only_if_they_are_far_enough_apart(text, years):
    assert life_span(text) == years

import pytest

from shared.documents.headings import heading_name


@pytest.mark.parametrize(
    ("heading", "name"),
    [
        ("19.3.1. Connection Settings", "Connection Settings"),
        ("max_connections (integer)", "max_connections"),
        ("F.2 amcheck", "amcheck"),
        ("Chapter 7. Queries", "Queries"),
        ("2) Setting up", "Setting up"),
        ("404 errors", "404 errors"),
        ("802.11 networks", "802.11 networks"),
        ("3.2.1", "3.2.1"),
        ("(none)", "(none)"),
    ],
)
def test_a_heading_is_named_without_its_number_or_last_parenthesis(heading, name):
    assert heading_name(heading) == name

import pytest

from shared.contracts.collections import Document
from shared.contracts.errors import InputError, checked
from shared.contracts.filters import parse_filter
from shared.contracts.metadata import parse_metadata
from shared.contracts.request import Question


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ("version=2", "should be an object"),
        ({"year": {"above": 3}}, "unknown operator 'above'"),
        ({"year": {}}, "no operator"),
        ({"year": []}, "empty list"),
        ({"year": None}, "'year' has null"),
        ({"year": [[1]]}, "'year' has a list"),
        ({"year": {"gt": 1, "gte": 2}}, "same side"),
        ({"year": {"gt": 1, "lt": "May"}}, "one that is not"),
        ({"year": {"gt": True}}, "true or false"),
        ({"year": float("nan")}, "not finite"),
        ({"id": {"prefix": 4}}, "a prefix is a string"),
        ({"": 1}, "no name"),
        ({"a": "\ud800"}, "not valid Unicode"),
        ({"a": ["x" * 900] * 9}, "limit is 8,000"),
        ({str(n): 1 for n in range(33)}, "limit is 32"),
    ],
)
def test_a_bad_filter_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=f"^filter: .*{cause}"):
        checked(Question, {"question": "Who?", "filter": given})


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        (["a"], "should be an object"),
        ({"a": {"b": 1}}, "'a' has an object"),
        ({"id": "x"}, "the document's own id"),
        ({"a\n": 1}, "control character"),
        ({"a" * 101: 1}, "limit is 100"),
        ({"a": "x" * 1001}, "'a' has a value that is too long"),
        ({"a": [1] * 101}, "'a' has too many values"),
        ({"a": 10**400}, "too large"),
        ({str(n): 1 for n in range(65)}, "too many fields"),
        ({str(n): "x" * 1000 for n in range(8)}, "8,000 characters in all"),
    ],
)
def test_bad_metadata_is_refused_with_its_cause(given, cause):
    with pytest.raises(InputError, match=f"^metadata: .*{cause}"):
        checked(Document, {"id": "a", "text": "", "metadata": given})


def test_the_shorthands_of_flags():
    flags = ["v=2", "v=a=b", "year>=2020", "year < 2024", "id^=guides/", '{"draft": false}']
    assert parse_filter(flags) == {
        "v": ["2", "a=b"],
        "year": {"gte": "2020", "lt": "2024"},
        "id": {"prefix": "guides/"},
        "draft": "false",
    }
    assert parse_metadata(["v=2.10", "t=a", "t=b", '{"n": 3, "none": null}']) == {
        "v": "2.10",
        "t": ["a", "b"],
        "n": 3,
    }
    for parse, flags in (
        (parse_filter, ["version"]),
        (parse_filter, ["{oops"]),
        (parse_filter, ["v=2", "v>1"]),
        (parse_metadata, ["version"]),
    ):
        with pytest.raises(InputError):
            parse(flags)

"""What a filter means, as plain data that every back end can translate.

Values are compared as text, so that 2 is "2" and 2.1 is not "2.10". Only a range compares numbers.
"""

import operator
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from shared.contracts.filters import PREFIX, as_number
from shared.contracts.metadata import FOLDER, ID, Fields, Value, values_of

_COMPARISONS = {"gt": operator.gt, "gte": operator.ge, "lt": operator.lt, "lte": operator.le}
# Up to here a float holds every whole number.
_LARGEST_EXACT = 2**53


class OneOf(NamedTuple):
    texts: frozenset[str]


class StartsWith(NamedTuple):
    text: str


class Between(NamedTuple):
    """Each bound goes with its operator. Either kind is None if the bounds are not of that kind.

    Bounds such as "2020" are of both kinds: numbers are compared with them as numbers, and other
    values, such as "2021-03-04", as text.
    """

    numbers: tuple[tuple[str, float], ...] | None
    texts: tuple[tuple[str, str], ...] | None


class Condition(NamedTuple):
    """One of the field's values must pass the test. If it `is_optional`, so does having none."""

    name: str
    test: OneOf | StartsWith | Between
    is_optional: bool = False


# A document must meet them all.
Conditions = tuple[Condition, ...]


def conditions_of(*filters: Mapping[str, Any]) -> Conditions:
    """For filters that have been checked."""
    return tuple(Condition(n, _test(n, given)) for each in filters for n, given in each.items())


def for_the_glossary(conditions: Conditions) -> Conditions:
    """It is shared by all, except for the entries whose own fields say otherwise."""
    return tuple(each._replace(is_optional=True) for each in conditions if each.name != ID)


def _test(name: str, given: Any) -> OneOf | StartsWith | Between:
    if not isinstance(given, Mapping):
        texts = (text for value in values_of(given) for text in spellings(value))
        return OneOf(frozenset(text.rstrip("/") if name == FOLDER else text for text in texts))
    if PREFIX in given:
        return StartsWith(given[PREFIX])
    numbers = tuple((sign, n) for sign, v in given.items() if (n := as_number(v)) is not None)
    are_texts = all(isinstance(bound, str) for bound in given.values())
    return Between(
        numbers if len(numbers) == len(given) else None, tuple(given.items()) if are_texts else None
    )


def spellings(value: Value) -> list[str]:
    """The usual one first. JSON does not tell 2 from 2.0, so that number is written both ways."""
    if isinstance(value, str) or value != int(value) or abs(value) > _LARGEST_EXACT:
        return [str(value)]
    return [str(int(value)), f"{int(value)}.0"]


def field_values(document_id: str, metadata: Fields) -> Iterator[tuple[str, Value]]:
    """All that a filter sees of a document. It is also in each folder above its own."""
    yield ID, document_id
    for name, held in metadata.items():
        for value in values_of(held):
            yield name, value
            if name == FOLDER and isinstance(value, str):
                yield from ((name, value[:at]) for at, c in enumerate(value) if c == "/" and at)


def meets(conditions: Conditions, document_id: str, metadata: Fields) -> bool:
    return first_unmet(conditions, document_id, metadata) is None


def first_unmet(conditions: Conditions, document_id: str, metadata: Fields) -> Condition | None:
    for condition in conditions:
        own = {condition.name: metadata[condition.name]} if condition.name in metadata else {}
        values = [v for name, v in field_values(document_id, own) if name == condition.name]
        if not (
            any(_passes(condition.test, v) for v in values) if values else condition.is_optional
        ):
            return condition
    return None


def _passes(test: OneOf | StartsWith | Between, value: Value) -> bool:
    texts = spellings(value)
    if isinstance(test, OneOf):
        return not test.texts.isdisjoint(texts)
    if isinstance(test, StartsWith):
        return texts[0].startswith(test.text)
    if test.numbers and (number := as_number(value)) is not None:
        return all(_COMPARISONS[sign](number, bound) for sign, bound in test.numbers)
    if not test.texts:
        return False
    return all(_COMPARISONS[sign](texts[0], bound) for sign, bound in test.texts)

"""A filter on documents' metadata, as users write it: in JSON, or in a flag's shorthand."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import PlainValidator, WithJsonSchema

from shared.contracts.errors import InputError
from shared.contracts.metadata import Value, check_name, check_value, parse_object, values_of

PREFIX = "prefix"
BOUNDS = ("gt", "gte", "lt", "lte")
MAX_NAMES = 32
# Every job of a batch holds a copy.
MAX_CHARACTERS = 8000

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_SIGNS = {">=": "gte", "<=": "lte", ">": "gt", "<": "lt", "^=": PREFIX}
_SHORTHAND = re.compile(r"(.*?)(>=|<=|\^=|[=<>])(.*)", re.DOTALL)


def as_number(value: Value) -> float | None:
    """A string that is written as a number counts as one, since a table has only strings."""
    return float(value) if not isinstance(value, str) or _NUMBER.fullmatch(value) else None


def check_filter(given: Any) -> dict[str, Any]:
    """The names come back sorted, so that equal filters share a cache entry."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise ValueError('it should be an object, such as {"version": "2"}')
    if len(given) > MAX_NAMES:
        raise ValueError(f"it has {len(given):,} names, and the limit is {MAX_NAMES}")
    checked = {name: _check_test(name, given[name]) for name in sorted(map(check_name, given))}
    if (size := len(json.dumps(checked, ensure_ascii=False))) > MAX_CHARACTERS:
        raise ValueError(f"it has {size:,} characters, and the limit is {MAX_CHARACTERS:,}")
    return checked


def _check_test(name: str, test: object) -> Value | list[Value] | dict[str, Value]:
    if isinstance(test, list):
        if not test:
            raise ValueError(f"{name!r} has an empty list, which nothing could match")
        return [check_value(name, value) for value in test]
    if not isinstance(test, Mapping):
        return check_value(name, test)
    known = f"Use {', '.join(BOUNDS)} or {PREFIX}, or a list for any of several values"
    if not test:
        raise ValueError(f"{name!r} has no operator. {known}")
    if unknown := [str(operator) for operator in test if operator not in (*BOUNDS, PREFIX)]:
        raise ValueError(f"{name!r} has the unknown operator {unknown[0][:30]!r}. {known}")
    checked = {operator: check_value(name, test[operator]) for operator in sorted(test)}
    if PREFIX in checked:
        if len(checked) > 1 or not isinstance(test[PREFIX], str):
            raise ValueError(f"{name!r}: a prefix is a string, and takes no other operator")
    elif {"gt", "gte"} <= checked.keys() or {"lt", "lte"} <= checked.keys():
        raise ValueError(f"{name!r} has two bounds on the same side")
    elif any(isinstance(bound, bool) for bound in test.values()):
        raise ValueError(f"{name!r} has true or false as a bound")
    elif None in map(as_number, checked.values()) and {*map(type, checked.values())} != {str}:
        raise ValueError(f"{name!r} has one bound that is a number and one that is not")
    return checked


_VALUE = {"anyOf": [{"type": "string"}, {"type": "number"}]}
_OPERATORS = {
    "type": "object",
    "properties": dict.fromkeys(BOUNDS, _VALUE) | {PREFIX: {"type": "string"}},
    "additionalProperties": False,
    "minProperties": 1,
}
_TEST = {"anyOf": [*_VALUE["anyOf"], {"type": "array", "items": _VALUE, "minItems": 1}, _OPERATORS]}

# Empty for no filter.
MetadataFilter = Annotated[
    dict[str, Any],
    PlainValidator(check_filter),
    WithJsonSchema(
        {"anyOf": [{"type": "object", "additionalProperties": _TEST}, {"type": "null"}]}
    ),
]


def parse_filter(texts: Iterable[str]) -> dict[str, Any]:
    """Each text is a JSON object, or NAME=VALUE with one of = < <= > >= ^= as its sign.

    A name that is repeated gets any of its values, or both of its bounds.
    """
    found: dict[str, Any] = {}
    try:
        for text in texts:
            for name, test in check_filter(_parsed(text)).items():
                found[name] = _joined(name, found[name], test) if name in found else test
        return check_filter(found)
    except ValueError as error:
        raise InputError(f"filter: {error}.") from None


def _parsed(text: str) -> dict[str, Any]:
    if text.lstrip().startswith("{"):
        return parse_object(text)
    if not (match := _SHORTHAND.fullmatch(text)):
        raise ValueError(f"{text[:100]!r} should be NAME=VALUE, or a JSON object")
    name, sign, value = map(str.strip, match.groups())
    return {name: value if sign == "=" else {_SIGNS[sign]: value}}


def _joined(name: str, first: Any, second: Any) -> Any:
    if not isinstance(first, dict) and not isinstance(second, dict):
        return values_of(first) + values_of(second)
    if isinstance(first, dict) and isinstance(second, dict) and first.keys().isdisjoint(second):
        return first | second
    raise ValueError(f"{name!r} is given twice, in ways that cannot be joined")

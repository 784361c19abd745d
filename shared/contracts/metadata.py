"""A document's metadata: names with strings, numbers or lists of them."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from shared.contracts.errors import InputError

Value = str | int | float
Fields = dict[str, Value | list[Value]]

# In a filter, `id` is the document's own. A document from a file has the other two.
ID, FOLDER, TYPE = "id", "folder", "type"
MAX_FIELDS, MAX_NAME_CHARACTERS = 64, 100
MAX_VALUES, MAX_VALUE_CHARACTERS = 100, 1000
# Every passage carries its document's metadata, in the index and through the queues.
MAX_CHARACTERS = 8000
_LARGEST_NUMBER = 1e300
_CONTROL_OR_SURROGATE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff]")
_SURROGATE = re.compile(r"[\ud800-\udfff]")


def check_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip():
        raise ValueError("a field has no name")
    if len(name) > MAX_NAME_CHARACTERS:
        raise ValueError(
            f"the name {name[:30]!r}… has {len(name):,} characters, "
            f"and the limit is {MAX_NAME_CHARACTERS}"
        )
    if _CONTROL_OR_SURROGATE.search(name):
        raise ValueError(f"the name {name!r} has a control character")
    return name


def check_value(name: str, value: object) -> Value:
    """JSON's true and false become the words, as a table or front matter would give them."""
    if isinstance(value, bool):
        return json.dumps(value)
    if isinstance(value, int | float):
        if not abs(value) <= _LARGEST_NUMBER:
            raise ValueError(f"{name!r} has a number that is too large, or not finite")
        return value
    if not isinstance(value, str):
        what = "null" if value is None else "an object" if isinstance(value, dict) else "a list"
        raise ValueError(f"{name!r} has {what} where a string or a number should be")
    if len(value) > MAX_VALUE_CHARACTERS:
        raise ValueError(
            f"{name!r} has a value that is too long: the limit is "
            f"{MAX_VALUE_CHARACTERS:,} characters"
        )
    if _SURROGATE.search(value):
        raise ValueError(f"{name!r} has a value that is not valid Unicode")
    return value


def check_field(name: str, given: object) -> Value | list[Value]:
    if check_name(name) == ID:
        raise ValueError("'id' cannot name a field: in a filter it is the document's own id")
    if not isinstance(given, list):
        return check_value(name, given)
    if len(given) > MAX_VALUES:
        raise ValueError(f"{name!r} has too many values: the limit is {MAX_VALUES}")
    return [check_value(name, value) for value in given]


def check_size(fields: Fields) -> Fields:
    """A file's folder and type always have room."""
    own = [n for n, held in fields.items() if n not in (FOLDER, TYPE) or isinstance(held, list)]
    if len(own) > MAX_FIELDS:
        raise ValueError(f"there are too many fields: the limit is {MAX_FIELDS}")
    size = sum(len(name) + sum(len(str(v)) for v in values_of(fields[name])) for name in own)
    if size > MAX_CHARACTERS:
        raise ValueError(
            f"the names and values are too long: the limit is {MAX_CHARACTERS:,} characters in all"
        )
    return fields


def check_metadata(given: Any) -> Fields:
    """A null stands for no value."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        raise ValueError('it should be an object, such as {"version": "2"}')
    return check_size({n: check_field(n, held) for n, held in given.items() if held is not None})


Metadata = Annotated[Fields, BeforeValidator(check_metadata)]


def values_of(held: Value | list[Value]) -> list[Value]:
    return held if isinstance(held, list) else [held]


def parse_metadata(texts: Iterable[str]) -> Fields:
    """Each text is NAME=VALUE or a JSON object. A name that is repeated gets a list."""
    found: dict[str, Any] = {}
    try:
        for text in texts:
            if text.lstrip().startswith("{"):
                found |= parse_object(text)
                continue
            name, sign, value = map(str.strip, text.partition("="))
            if not sign:
                raise ValueError(f"{text[:100]!r} should be NAME=VALUE, or a JSON object")
            found[name] = [*values_of(found[name]), value] if name in found else value
        return check_metadata(found)
    except ValueError as error:
        raise InputError(f"metadata: {error}.") from None


def parse_object(text: str) -> dict[str, Any]:
    """For text that begins with a brace."""
    try:
        return dict(json.loads(text))
    except (ValueError, RecursionError) as error:
        raise ValueError(f"it is not valid JSON: {error}") from None

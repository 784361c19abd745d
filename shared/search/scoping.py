"""Narrowing an index to what a key may see, and then to what a request asks for."""

from collections.abc import Mapping
from typing import Any

from shared.contracts.collections import FieldSummary
from shared.contracts.errors import InputError
from shared.contracts.metadata import ID
from shared.search.conditions import conditions_of
from shared.search.protocol import Index

MAX_LISTED_VALUES = 50
# Records from many different tables can have any number of fields between them.
MAX_LISTED_FIELDS = 200
_MAX_NAMED_FIELDS = 30


def narrowed(index: Index, key_filter: Mapping[str, Any], wanted: Mapping[str, Any]) -> Index:
    """A field that only documents outside the key's filter have is as good as unknown."""
    visible = index.within(conditions_of(key_filter))
    require_fields(visible, wanted)
    return visible.within(conditions_of(wanted))


def require_fields(index: Index, wanted: Mapping[str, Any]) -> None:
    for name in wanted:
        if name != ID and not index.has_field(name):
            raise InputError(_no_such_field(name, index.field_names()))


def summarize_fields(index: Index) -> list[FieldSummary]:
    summaries = []
    for name in index.field_names()[:MAX_LISTED_FIELDS]:
        values = index.field_values(name, MAX_LISTED_VALUES + 1)
        listed, has_more = sorted(values[:MAX_LISTED_VALUES]), len(values) > MAX_LISTED_VALUES
        summaries.append(FieldSummary(name=name, values=listed, has_more=has_more))
    return summaries


def _no_such_field(name: str, known: list[str]) -> str:
    cause = f"filter: no document has the field {name!r}."
    if not known:
        return (
            f"{cause} None has any metadata, so only 'id' can be used. `askline ingest` stores "
            "metadata, and `askline reindex` gives older documents their folder and type."
        )
    more = ", …" if len(known) > _MAX_NAMED_FIELDS else "."
    return f"{cause} There are: {', '.join([ID, *known[:_MAX_NAMED_FIELDS]])}{more}"

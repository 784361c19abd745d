"""What a key that is bound to a filter may write."""

from collections.abc import Mapping
from typing import Any

from shared.contracts.collections import Document
from shared.contracts.errors import ForbiddenError, InputError
from shared.contracts.metadata import FOLDER, ID, check_metadata, values_of
from shared.search.conditions import conditions_of, first_unmet, meets


def within_key_filter(
    document: Document, stored: Document | None, key_filter: Mapping[str, Any]
) -> Document:
    """The document as it is to be stored. Raises unless it, and any that it replaces, is inside."""
    conditions, document = conditions_of(key_filter), _stamped(document, key_filter)
    if unmet := first_unmet(conditions, document.id, document.metadata):
        raise _outside(document, unmet.name, key_filter)
    if stored and not meets(conditions, stored.id, stored.metadata):
        raise ForbiddenError(f"This key may not use the id {document.id!r}. Choose another.")
    # With a list, one team could put a document among another's. It may keep what others gave it.
    for condition in conditions:
        name = condition.name
        before = values_of(stored.metadata.get(name, [])) if stored else []
        for value in values_of(document.metadata.get(name, [])):
            if value not in before and not meets((condition,), document.id, {name: value}):
                raise _outside(document, name, key_filter)
    return document


def _stamped(document: Document, key_filter: Mapping[str, Any]) -> Document:
    """Where the filter allows just one value and the document has none, it gets that one."""
    metadata = dict(document.metadata)
    for name, test in key_filter.items():
        # A file that is sent by itself is in no folder.
        is_missing = metadata.get(name, []) == [] or (name, metadata[name]) == (FOLDER, "")
        if is_missing and name != ID and not isinstance(test, dict) and len(values_of(test)) == 1:
            (value,) = values_of(test)
            metadata[name] = (
                value.rstrip("/") if name == FOLDER and isinstance(value, str) else value
            )
    try:
        return document.model_copy(update={"metadata": check_metadata(metadata)})
    except ValueError as error:
        raise InputError(f"{document.id!r}, with the key's own metadata: {error}.") from None


def _outside(document: Document, name: str, key_filter: Mapping[str, Any]) -> ForbiddenError:
    return ForbiddenError(
        f"The document {document.id!r} would be outside this key's filter, by which its {name!r} "
        f"must be {key_filter[name]!r}."
    )

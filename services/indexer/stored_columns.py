"""A document's blocks and metadata as both stores keep them: each as JSON, in a column."""

from collections.abc import Callable
from functools import lru_cache

from pydantic import TypeAdapter

from shared.contracts.blocks import Block
from shared.contracts.metadata import ID, Fields
from shared.search.conditions import Conditions, meets

BLOCKS = TypeAdapter(list[Block])
METADATA = TypeAdapter(Fields)
# Most documents have the same metadata as many others.
_CACHED_VERDICTS = 1000


def unpacked_metadata(packed: str | bytes | None) -> Fields:
    return METADATA.validate_json(packed) if packed else {}


def matcher(within: Conditions) -> Callable[[str, str | bytes | None], bool]:
    """Tells from a document's id and its stored metadata whether it meets the conditions."""
    on_id = tuple(each for each in within if each.name == ID)
    others = tuple(each for each in within if each.name != ID)

    @lru_cache(_CACHED_VERDICTS)
    def is_met(packed: str | bytes | None) -> bool:
        return meets(others, "", unpacked_metadata(packed))

    return lambda document_id, packed: is_met(packed) and meets(on_id, document_id, {})

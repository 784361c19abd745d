"""The metadata that a document has for coming from a file: its folder and its type."""

from urllib.parse import unquote

from services.indexer.formats.file_types import is_known_type
from services.indexer.formats.opening import kind_of
from shared.contracts.metadata import FOLDER, MAX_VALUE_CHARACTERS, TYPE, Fields


def metadata_of_source(name: str) -> Fields:
    """`name` is a path within the folder that was ingested, or a page's address."""
    is_page = name.startswith(("http://", "https://"))
    path = unquote(name.partition("?")[0].partition("//")[2].partition("/")[2]) if is_page else name
    folder, _, own = path.rpartition("/")
    kind = kind_of(own)
    if not is_known_type(kind):
        # Only web pages and TREC files are read without a known extension.
        kind = ".html" if is_page else ".trec"
    return {FOLDER: folder.strip("/")[:MAX_VALUE_CHARACTERS], TYPE: kind.removeprefix(".")}

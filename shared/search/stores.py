"""Choosing the search back end."""

from shared.search.protocol import SearchStore
from shared.search.tantivy.store import TantivyStore
from shared.settings import DataSettings


def open_store(settings: DataSettings) -> SearchStore:
    return TantivyStore(settings.home)

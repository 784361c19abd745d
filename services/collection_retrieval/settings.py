"""The settings of collection_retrieval."""

from shared.settings import DataSettings, PassageSettings, RankerSettings


class RetrievalSettings(DataSettings, RankerSettings, PassageSettings, frozen=True):
    pass

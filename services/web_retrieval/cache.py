"""The cache of search results and fetched pages."""

import hashlib
from dataclasses import dataclass

from services.web_retrieval.fetching.state import WebState


@dataclass(frozen=True)
class Cache:
    """A value is kept for `seconds`, under a digest of its key's parts. 0 turns the cache off."""

    state: WebState
    seconds: int

    def get(self, *key: str) -> str | None:
        return self.state.get(_digest(key)) if self.seconds else None

    def put(self, *key: str, value: str) -> None:
        if self.seconds:
            self.state.put(_digest(key), value, self.seconds)


def _digest(key: tuple[str, ...]) -> str:
    return hashlib.sha256("\n".join(key).encode()).hexdigest()

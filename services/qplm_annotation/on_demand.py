"""Annotating the candidates that the background work has not reached yet."""

import time
from collections.abc import Callable

from cachetools import LRUCache

from shared.contracts.excerpts import Passage
from shared.language.qplm.annotator import Annotator

CACHED_PASSAGES = 20_000


class OnDemand:
    def __init__(self, annotator: Callable[[], Annotator]) -> None:
        self._annotator = annotator
        self._cache: LRUCache[str, str | None] = LRUCache(CACHED_PASSAGES)

    def fill(self, passages: list[Passage], needed: int, seconds: float) -> list[Passage]:
        """Annotate the first `needed` passages, best first, starting none once the time is up."""
        if any(passage.annotation is None for passage in passages[:needed]):
            self._annotator()  # Loading it, the first time, is no part of the budget.
        deadline = time.monotonic() + seconds
        filled = []
        for rank, passage in enumerate(passages):
            if passage.annotation is None and passage.text in self._cache:
                passage = passage.but(annotation=self._cache[passage.text])
            elif passage.annotation is None and rank < needed and time.monotonic() < deadline:
                (passage,) = self._annotator().passages([passage])
                self._cache[passage.text] = passage.annotation
            filled.append(passage)
        return filled

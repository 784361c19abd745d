"""Annotating the candidates that the background work has not reached yet."""

import time
from collections import OrderedDict
from collections.abc import Callable

from shared.contracts.job import Snippet
from shared.language.qplm.annotator import Annotator

CACHED_PASSAGES = 20_000


class OnDemand:
    def __init__(self, annotator: Callable[[], Annotator]) -> None:
        self._annotator = annotator
        self._cache: OrderedDict[str, str | None] = OrderedDict()

    def fill(self, passages: list[Snippet], needed: int, seconds: float) -> list[Snippet]:
        """Annotate the first `needed` passages, best first, starting none once the time is up."""
        if any(passage.annotation is None for passage in passages[:needed]):
            self._annotator()  # Loading it, the first time, is no part of the budget.
        deadline = time.monotonic() + seconds
        filled = []
        for rank, passage in enumerate(passages):
            if passage.annotation is None:
                if (
                    passage.text not in self._cache
                    and rank < needed
                    and time.monotonic() < deadline
                ):
                    self._cache[passage.text] = self._annotator().passages([passage])[0].annotation
                if passage.text in self._cache:
                    self._cache.move_to_end(passage.text)
                    passage = passage.but(annotation=self._cache[passage.text])
            filled.append(passage)
        while len(self._cache) > CACHED_PASSAGES:
            self._cache.popitem(last=False)
        return filled

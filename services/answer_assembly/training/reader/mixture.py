"""Several sources of examples, drawn from in fixed shares."""

import random
from collections import Counter
from collections.abc import Callable, Mapping

from services.answer_assembly.spans.reader_input import Encoder
from services.answer_assembly.training.reader.examples import Example
from services.answer_assembly.training.reader.generated.cases import Case

# Gives an example, for the share of the run that is done. None if it has none to give.
Source = Callable[[float], Example | None]
MAX_TRIES = 200


class Mixture:
    def __init__(
        self, sources: Mapping[str, Source], shares: Mapping[str, float], rng: random.Random
    ) -> None:
        self._sources = sources
        self._shares = [shares[name] for name in sources]
        self._rng = rng
        self.drawn: Counter[str] = Counter()

    def draw(self, progress: float) -> Example:
        while True:
            (name,) = self._rng.choices(list(self._sources), self._shares)
            if example := self._sources[name](progress):
                self.drawn[name] += 1
                return example


def generated_source(make: Callable[[], Case | None], encoder: Encoder) -> Source:
    """A generator often finds nothing to ask. It is tried again, so that it keeps its share."""

    def draw(_progress: float) -> Example | None:
        for _ in range(MAX_TRIES):
            if (case := make()) and (example := case.example(encoder)):
                return example
        return None

    return draw

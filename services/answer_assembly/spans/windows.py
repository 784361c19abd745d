"""What to read next, and when to stop. Reading is most of a question's cost, by the token."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from shared.contracts.excerpts import Passage
from shared.contracts.request import Mode
from shared.learning.linear import softmax


@dataclass(frozen=True)
class Effort:
    """There is a pass for each of `shares`, and its windows have the fewest sentences that
    hold that share of the chance left in their passage.

    A pass stops once the odds of its best answer are `sure_factor` times the next window's
    chance, or that chance is below `floor`, or it has an answer and has read `characters`.
    """

    shares: tuple[float, ...]
    sure_factor: float
    floor: float = 0.0
    characters: float = math.inf

    def is_sure(self, best: float, next_chance: float) -> bool:
        """`best` is the confidence of the best answer so far, or 0 if there is none."""
        is_ahead = best > self.sure_factor * next_chance * (1 - best)
        return best > 0 and (is_ahead or next_chance < self.floor)


# Chosen on training articles that the reader has not seen. What is found beyond this many
# characters is nearly always too unsure to be given, and one question in ten would read that far.
USUAL_CHARACTERS = 1000
EFFORTS: dict[Mode, Effort] = {
    "accurate": Effort((0.9,), sure_factor=4, floor=0.04, characters=USUAL_CHARACTERS),
    "fast": Effort((0.85,), sure_factor=3, floor=0.1, characters=USUAL_CHARACTERS),
    "phrases": Effort((1,), sure_factor=6),
    "thorough": Effort((0.6, 0.95, 1), sure_factor=30, floor=0.003),
}
# For a question that wants a passage, the reader only helps to choose one. `fast` and `phrases`
# do not read for it. These were chosen on the manuals that the confidence was fitted on.
PASSAGE_EFFORTS: dict[Mode, Effort] = {
    "accurate": Effort((0.9,), sure_factor=4, floor=0.2),
    "thorough": Effort((1,), sure_factor=math.inf, floor=0.04),
}


@dataclass(frozen=True)
class Window:
    """Some of a passage's sentences. `chance` is that they hold the answer."""

    passage: Passage
    passage_chance: float
    chance: float


def windows(passages: list[Passage], share: float) -> list[Window]:
    """Every sentence once, likeliest first."""
    chances = softmax([passage.score for passage in passages]).tolist() if passages else []
    found = [
        Window(part, chance, chance * (sum(part.chances) if part.chances else 1))
        for passage, chance in zip(passages, chances, strict=True)
        for part in _parts(passage, share)
    ]
    return sorted(found, key=lambda window: -window.chance)


def _parts(passage: Passage, share: float) -> Iterator[Passage]:
    while True:
        yield (part := passage.likeliest(share))
        rest = [i for i, span in enumerate(passage.sentences) if span not in part.sentences]
        if not rest:
            return
        passage = passage.keeping(rest)

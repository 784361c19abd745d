"""Which example comes next: questions in shuffled epochs, with retrieved negatives among them."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from services.answer_assembly.training.reader.examples import Example, WindowMaker
from shared.contracts.errors import InputError

# Short windows first; towards the end, whole passages for half of the examples.
WHOLE_PASSAGES_FROM = 0.75
EARLY_NEGATIVE_SHARE = 0.2
LATE_NEGATIVE_SHARE = 0.3
# A passage is read a few sentences at a time, so its other sentences must be turned down too.
NEAR_MISS_SHARE = 0.1


@dataclass(frozen=True)
class TrainingQuestion:
    """`answer` is None where the passage does not answer the question."""

    question: str
    answer: str | None
    passage_id: str


class Curriculum:
    def __init__(
        self,
        questions: Sequence[TrainingQuestion],
        windows: WindowMaker,
        negatives: Callable[[TrainingQuestion], list[str]],
        seed: int,
    ) -> None:
        """`negatives` gives the ids of retrieved passages that lack the answer, best first."""
        self._questions = list(questions)
        self._windows = windows
        self._negatives = negatives
        self._rng = random.Random(seed)
        self._progress = 0.0
        self._examples = self._generate()

    def draw(self, progress: float) -> Example:
        self._progress = progress
        return next(self._examples)

    def _generate(self) -> Iterator[Example]:
        rng = self._rng
        while True:
            rng.shuffle(self._questions)
            usable = False
            for item in self._questions:
                late = self._progress >= WHOLE_PASSAGES_FROM
                short = rng.random() < (0.5 if late else 0.97)
                example = self._windows.example(
                    item.question, item.answer, item.passage_id, short, rng
                )
                if example is None:
                    continue
                usable = True
                yield example
                if item.answer and rng.random() < NEAR_MISS_SHARE:
                    near_miss = self._windows.example(
                        item.question, None, item.passage_id, True, rng, avoiding=item.answer
                    )
                    yield from filter(None, [near_miss])
                share = LATE_NEGATIVE_SHARE if late else EARLY_NEGATIVE_SHARE
                if rng.random() < share and (others := self._negatives(item)):
                    other = rng.choice(others[:3])
                    if negative := self._windows.example(item.question, None, other, short, rng):
                        yield negative
            if not usable:
                raise InputError("No answer occurs in its passage. Answers must be exact quotes.")

"""Invented people and questions about them, for trials that need no data folder."""

import random
from collections.abc import Iterator
from itertools import count
from typing import Any

from shared.contracts.collections import Document

_TRADES = ("surveyor", "shipwright", "botanist", "engraver", "astronomer", "physician", "poet")
_LIFE = (
    "{name} ({born} – {died}) was an Irish {trade}. {last} was born in {town} in {born}, and "
    "studied at {college} College. In {wed} she married {spouse}. She founded the {society} "
    "Society in {founded}, and wrote {books} books. {last} died in {died}."
)
_QUESTIONS = (
    "Where was {} born?",
    "Who was {}?",
    "When did {} die?",
    "Whom did {} marry?",
    "How many books did {} write?",
    "Where did {} study?",
    "Which society did {} found?",
    "When did {} marry?",
    "What was the trade of {}?",
)


def word(number: int) -> str:
    """A name that no other number has."""
    syllables = []
    number = 7919 * number % 80**4 + 80**2
    while number:
        number, digit = divmod(number, 80)
        syllables.append("bdfghjklmnprstvz"[digit // 5] + "aeiou"[digit % 5])
    return "".join(syllables).capitalize() + "n"


def name(number: int) -> str:
    return f"{word(10 * number)} {word(10 * number + 1)}"


def people(numbers: range) -> Iterator[Document]:
    for number in numbers:
        rng = random.Random(number)
        born = rng.randrange(1700, 1900)
        text = _LIFE.format(
            name=name(number),
            last=word(10 * number + 1),
            trade=rng.choice(_TRADES),
            town=word(10 * number + 2),
            college=word(10 * number + 3),
            spouse=f"Hugh {word(10 * number + 4)}",
            society=word(10 * number + 5),
            books=rng.randrange(2, 40),
            born=born,
            wed=born + rng.randrange(20, 30),
            founded=born + rng.randrange(30, 50),
            died=born + rng.randrange(50, 90),
        )
        yield Document(id=str(number), title=name(number), text=text)


def questions(population: int) -> Iterator[dict[str, Any]]:
    """Ten about each person, without end. The tenth is about a stranger, and goes to the web."""
    for turn in count():
        for template in _QUESTIONS:
            asked = template.format(name(turn % population))
            yield {"question": asked, "web": False, "cache": False}
        yield {"question": f"{word(10 * turn + 6)} {word(10 * turn + 7)}?", "cache": False}

"""Acronyms that a text spells out: "the Road Safety Committee (RSC)", or the other way round."""

import re
from collections.abc import Iterator, Sequence

from shared.language.terms import STOP_WORDS, words

MAX_LETTERS = 7

_SHORT = rf"([A-Z][A-Za-z]{{0,{MAX_LETTERS - 2}}}[A-Z])s?"
_SHORT_LAST = re.compile(rf"\(\s*{_SHORT}\s*\)")
_LONG_LAST = re.compile(
    rf"\b{_SHORT}(?: \(| stands for | is short for )(?:the )?([^().,;]{{5,100}})"
)


def spelt_out(text: str) -> dict[str, list[str]]:
    """Each acronym in lower case, with the words of its long form."""
    if "(" not in text and " for " not in text:
        return {}
    found = {}
    for match in _SHORT_LAST.finditer(text):
        before = words(text[max(0, match.start() - 150) : match.start()])
        runs = (before[-size:] for size in range(2, 2 * len(match[1]) + 1))
        found[match[1].lower()] = _first_that_spells(match[1], runs)
    for match in _LONG_LAST.finditer(text):
        after = words(match[2])
        runs = (after[:size] for size in range(2, 2 * len(match[1]) + 1))
        found[match[1].lower()] = _first_that_spells(match[1], runs) or found.get(
            match[1].lower(), []
        )
    return {short: long for short, long in found.items() if long}


def acronym_term(short: str) -> str:
    """What the index files a passage under, if it spells the acronym out."""
    return f"={short}"


def initials(run: Sequence[str]) -> set[str]:
    """With and without its small words, as in "DoD" and "FBI"."""
    return {"".join(w[0] for w in run), "".join(w[0] for w in run if w not in STOP_WORDS)}


def _first_that_spells(short: str, runs: Iterator[list[str]]) -> list[str]:
    wanted = short.lower()
    whole = (run for run in runs if len(run) > 1 and STOP_WORDS.isdisjoint((run[0], run[-1])))
    return next((run for run in whole if wanted in initials(run)), [])

"""People's names: finding them in text, and telling whether two are one person's."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from rapidfuzz.distance import OSA

from shared.language.terms import CACHED_WORDS, STOP_WORDS, words

# Never part of a name. "King" and "Pope" may be, so they are `RANKS`, and optional.
HONORIFICS = frozenset(
    """sir dame mr mrs ms miss dr doctor prof professor rev reverend madam madame senator governor
    president gen col capt lt hon""".split()
)
RANKS = frozenset(
    """king queen prince princess emperor empress pope saint st lord lady baron count duke bishop
    duchess earl countess viscount marquis marquess baroness tsar sultan
       general admiral captain colonel judge justice father""".split()
)
PARTICLES = "van von der den de del della di da du la le al el bin ibn ben y of the"
# Texts leave "Jr." out as often as not; dates tell father from son.
_IGNORED = frozenset(PARTICLES.split()) | HONORIFICS | {"jr", "sr"}

_UPPER = "A-ZÀ-ÖØ-ÞĀĂĄĆĈĊČĎĐĒĖĘĚĞĢĪİĶĹĽŁŃŇŌŐŒŘŚŞŠŢŤŪŮŰŹŻŽȘȚḤṢṬ"
_WORD = (
    rf"(?:(?:al|el|d)[-'’])?(?:[{_UPPER}]\.|(?:St|Mr|Mrs|Dr|Jr|Sr)\."
    rf"|[{_UPPER}](?:[\w\u0300-\u036f]++|-(?=\w)|['’](?!s\b)(?=\w))*+)"
)
# Between two words of a name may stand particles, a "nickname" or (another spelling).
_GAP = (
    rf"(?:\ ?\r?\n(?!\s)|[ \xa0]|(?<=\.))(?:(?:{PARTICLES.replace(' ', '|')})\ ){{0,2}}"
    r"""(?:["“(][^"”()\n]{1,25}["”)]\ )?"""
)
_RUN = re.compile(rf"(?<![\w-]){_WORD}(?:(?:{_GAP}|(?<=[{_UPPER}]{{2}}),\ ){_WORD}){{0,7}}")
_ASIDE = re.compile(r"\([^()]*\)")
_NUMERAL = re.compile(r"[ivx]{1,5}")
_DOUBLED = re.compile(r"(.)\1")
MIN_MISSPELLABLE = 5

Name = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Mention:
    """A run of capitalised words, which may or may not be a person's name."""

    start: int
    end: int
    name: Name


@lru_cache(CACHED_WORDS)
def name_of(text: str) -> Name:
    """Folded words in their usual order, without honorifics and particles."""
    surname, comma, given = _ASIDE.sub(" ", text).partition(", ")
    inverted = comma and surname.isupper()
    parts = words(f"{given} {surname}" if inverted else f"{surname} {given}".replace(".", " "))
    kept = [part for part in parts if part not in _IGNORED] or parts[-1:]
    while len(kept) > 1 and kept[0] in STOP_WORDS and len(kept[0]) > 1:
        del kept[0]
    return tuple(kept)


def mentions(text: str) -> list[Mention]:
    found = (Mention(*run.span(), name_of(run[0])) for run in _RUN.finditer(text))
    return [m for m in found if m.name and (len(m.name) > 1 or m.name[0] not in STOP_WORDS)]


def essential(name: Name) -> Name:
    """Without a leading rank, which a text may leave out."""
    return name[1:] if len(name) > 1 and name[0] in RANKS else name


def surname_of(name: Name) -> str:
    """What a text calls the person after the first time: "Byrne", or "Alric" for Alric VIII."""
    plain = [part for part in name if not _NUMERAL.fullmatch(part)] or list(name)
    return plain[-1] if plain else ""


def is_full_mention(asked: Name, written: Name) -> bool:
    """Every asked word is there, in any order. An initial stands for a word, except for a surname.

    One word alone must be the surname: "Who was Ada?" is not about Ada Byrne.
    """
    asked = essential(asked)
    if len(asked) == 1:
        return asked[0] == surname_of(written)
    left = list(written)
    for part in sorted(asked, key=lambda part: part not in written):
        same = [w for w in left if w == part] or [
            w
            for w in left
            if w[0] == part[0] and 1 in (len(w), len(part)) and not _is_number(part, w)
        ]
        if same:
            left.remove(same[0])
        elif len(part) > 1 or part not in asked[1:-1] or len(written) > 2:
            return False
    return bool(asked) and (
        asked[-1] in written and (asked[0] in written or len(asked[0]) == 1 or len(written) > 2)
    )


def is_short_mention(full: Name, written: Name) -> bool:
    """Part of the name and nothing else: "Byrne" or "Ada", and not "Thomas Byrne".

    A rank alone is not enough, unless it is the surname, as for Ada Bishop.
    """
    written = essential(written)
    return set(written) <= set(full) and any(
        len(part) > 1 and (part not in RANKS or (part,) == full[1:][-1:]) for part in written
    )


def respell(asked: Sequence[str], candidates: Iterable[Sequence[str]]) -> list[str] | None:
    """The asked words with one slip mended from a candidate that has all the others."""
    for written in candidates:
        wrong = [word for word in asked if word not in written]
        if len(wrong) == 1:
            for right in _near(wrong[0], written):
                return [right if word == wrong[0] else word for word in asked]
    return None


def _near(word: str, others: Iterable[str]) -> Iterator[str]:
    """Doubled letters are free, and then one edit. A last vowel is not: Mario is not Maria."""
    for other in others:
        a, b = _DOUBLED.sub(r"\1", word), _DOUBLED.sub(r"\1", other)
        if min(len(word), len(other)) < MIN_MISSPELLABLE - (a == b) or not word.isalpha():
            continue
        last_vowel = a.rstrip("aeiou") == b.rstrip("aeiou") and len(a) < 2 * MIN_MISSPELLABLE - 2
        if a == b or (a[0] == b[0] and OSA.distance(a, b) == 1 and not last_vowel):
            yield other


def _is_number(a: str, b: str) -> bool:
    """Alric I is not short for Alric II."""
    return bool(_NUMERAL.fullmatch(a) and _NUMERAL.fullmatch(b))

"""A sentence's names and pronouns, found by their spelling alone where there is no parse."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared.contracts.blocks import Span
from shared.contracts.references import Sort
from shared.language.irregular_forms import other_forms
from shared.language.references.sorts import NOUNS, PRONOUNS, sort_of_name
from shared.language.terms import STOP_WORDS, stem, stems, words

# How much a place in the sentence brings something to mind (after Lappin and Leass 1994).
SUBJECT, LESSER_SUBJECT, OBJECT, OTHER = 1.0, 0.7, 0.45, 0.25


class Mention(NamedTuple):
    """If it `refers_back`, `sort` is what it looks for. `nouns` are stems of what it is called.

    It cannot stand for the mention that begins at `unlike`: "him" is not Bo in "Bo hired him".
    """

    start: int
    end: int
    weight: float
    sort: Sort
    is_name: bool = False
    refers_back: bool = False
    nouns: frozenset[str] = frozenset()
    unlike: int | None = None


_CAPITALISED = r"(?:[A-Z]\.|(?:St|Mr|Mrs|Ms|Dr)\.|[A-ZÀ-ÖØ-ÞĀ-Ž](?:\w|-(?=\w)|['’](?=[A-Z]))*+)"
_REFERRING = "|".join([*PRONOUNS, rf"the (?:{'|'.join(NOUNS)})(?! (?:of|that|which)\b)"])
_MENTION = re.compile(
    rf"\b(?:(?P<back>(?i:{_REFERRING}))\b"
    rf"|{_CAPITALISED}(?: (?:(?:van|von|de|der|da|di|la|bin|of|&) )?(?!He\b|She\b){_CAPITALISED})*)"
)
# An aside or an apposition may stand between a subject and its verb.
_NEXT_WORD = re.compile(
    r"(?: \([^()]*\))?(?:, [^,.]{1,80},)? (?:(?:also|then|later|first|never|\w+ly) )?([a-z]+)"
)
_DESCRIPTION = re.compile(
    r"(?: \([^()]*\))?(?: is| was|,) an? ((?:(?!(?:of|by|in|that|and|which|who) )[\w-]+ ?){1,5})"
)
_VERBS = frozenset("is was has had are were have will would can could did does found left".split())
_AFTER_PREPOSITION = re.compile(r"\b(?:in|at|from|to|of|on|by|with|for|near|against) $", re.I)
_OPENERS = STOP_WORDS | frozenset(
    """another one each most several all following
    after before although though while during since until however later despite both meanwhile
    under yesterday today january february march april may june july august september october
    november december monday tuesday wednesday thursday friday saturday sunday""".split()
)
_EMPTY_IT = re.compile(
    r"[Ii]t(?: is (?:feared|said|thought|believed|hoped|understood)\b)|"
    r"[Ii]t(?:['’]s| (?:\w+ ){0,2}?(?:is|was|be|been|seems|seemed|appears|became|becomes))"
    r" (?:not )?(?:\w+ly )?(?:\w+ )?(?:that|whether|if|to|until)\b"
)


def is_empty_it(text: str, start: int) -> bool:
    """The "it" of "it is said that" stands for nothing."""
    return bool(_EMPTY_IT.match(text, start))


def plain_mentions(text: str, sentence: Span) -> Iterator[Mention]:
    subject: int | None = None
    for found in _MENTION.finditer(text, *sentence):
        start, end = found.span()
        if not found["back"]:
            start = _past_openers(text, start, end)
        if start >= end or is_empty_it(text, start):
            continue
        before = text[max(sentence[0], start - 12) : start]
        acts = _has_verb(text, end) and not _AFTER_PREPOSITION.search(before.removesuffix("the "))
        said = words(text[start:end])
        acts = acts or said in (["he"], ["she"], ["they"])
        weight = OTHER if not acts else SUBJECT if subject is None else LESSER_SUBJECT
        if found["back"]:
            sort = PRONOUNS.get(said[-1]) or NOUNS[said[-1]]
            nouns = frozenset(map(stem, said[1:]))
            unlike = subject if said == ["him"] else None
            yield Mention(start, end, max(weight, OBJECT), sort, False, True, nouns, unlike)
        # Any word has a capital at the start of a sentence.
        elif said and (acts or start > sentence[0] or len(said) > 1 or end == sentence[1]):
            described = _DESCRIPTION.match(text, end)
            nouns = frozenset(stems(described[1]) if described else ())
            yield Mention(start, end, weight, _sort(said, before), is_name=True, nouns=nouns)
        subject = start if acts else subject


def _past_openers(text: str, start: int, end: int) -> int:
    for word in text[start:end].split(" "):
        if word.lower() not in _OPENERS:
            break
        start += len(word) + 1
    return start


def _has_verb(text: str, at: int) -> bool:
    word = following[1] if (following := _NEXT_WORD.match(text, at)) else ""
    is_present = word.endswith("s") and word not in STOP_WORDS
    return word in _VERBS or word.endswith("ed") or is_present or bool(other_forms(stem(word)))


def _sort(name: list[str], before: str) -> Sort:
    sort = sort_of_name(name)
    if sort != "unknown":
        return sort
    before = f" {before.lower()}"
    return "thing" if before.endswith(" the ") else "place" if before.endswith(" in ") else sort

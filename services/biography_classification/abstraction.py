"""Documents in meta-tags (Tsur 2003, 4.5.1): "<NAME> was born in <PLACE> in <YEAR>"."""

import re
from dataclasses import dataclass
from functools import lru_cache

from shared.language.people.names import Mention, Name, is_full_mention, is_short_mention
from shared.language.terms import CACHED_WORDS, STOP_WORDS, stem

NAME, YEAR, D, CAP, PN, PLACE, MONTH, NOM, ROLE = (
    f"<{tag}>" for tag in ("NAME", "YEAR", "D", "CAP", "PN", "PLACE", "MONTH", "NOM", "ROLE")
)
_MONTHS = frozenset(
    """january february march april may june july august september october november december jan feb
    aug sept oct nov dec""".split()
)
_SAME = {
    "he": NOM,
    "she": NOM,
    "her": "his",
    "herself": "himself",
    "husband": "wife",
    "–": "-",
    "—": "-",
}
_TOKEN = re.compile(r"\w+|[.,;()\"“”–—-]")


@dataclass(frozen=True)
class Gazetteer:
    """`roles` are nouns for what a person is or does: "surveyor", "treasurer"."""

    given_names: frozenset[str]
    places: frozenset[str]
    roles: frozenset[str]
    mens_names: frozenset[str]


def abstract(text: str, found: list[Mention], subject: Name, gazetteer: Gazetteer) -> list[str]:
    """Stems and tags. A name of several words is one tag. `found` are the text's mentions."""
    tokens: list[str] = []
    position = 0

    def plain(start: int, end: int) -> list[str]:
        between = _TOKEN.findall(text, start, end)
        return [ROLE if token in gazetteer.roles else _plain(token) for token in between]

    for mention in found:
        tokens += plain(position, mention.start)
        opens_sentence = not tokens or tokens[-1] in '."'
        tokens.append(_tag(mention.name, subject, gazetteer, opens_sentence))
        position = mention.end
    return tokens + plain(position, len(text))


def is_about(subject: Name, written: Name) -> bool:
    return (
        bool(subject)
        and not set(subject).isdisjoint(written)
        and (is_short_mention(subject, written) or is_full_mention(subject, written))
    )


def _tag(name: Name, subject: Name, gazetteer: Gazetteer, opens_sentence: bool) -> str:
    if is_about(subject, name):
        return NAME
    if name[-1] in _MONTHS:
        return MONTH
    if " ".join(name) in gazetteer.places:
        return PLACE
    if name[0] in gazetteer.given_names:
        return PN
    if name[-1] in gazetteer.roles or name[0] in gazetteer.roles:
        return ROLE
    return _plain(name[0]) if opens_sentence and len(name) == 1 else CAP


@lru_cache(CACHED_WORDS)
def _plain(token: str) -> str:
    if token[0].isdigit():
        return YEAR if len(token) == 4 and token.isdigit() else D
    word = token.lower()
    return _SAME.get(word) or (word if word in STOP_WORDS else '"' if word in "“”" else stem(word))

"""Sentences that say what something is, and titles that name it."""

import re
from collections.abc import Collection, Iterable, Iterator

from shared.language.terms import STOP_WORDS, content_terms

NAMES_A_BODY = re.compile(
    r"\b(?:inc|ltd|llc|plc|gmbh|corp|corporation|company|university|college|institute|foundation"
    r"|association|society|agency|organi[sz]ation|party|council|committee|union|bank|club"
    r"|nations|federation|ministry)\b"
)
MAX_EXTRA_WORDS = 1
# Only the beginning of a sentence can hold its subject.
_READ_CHARACTERS = 500

_ASIDE = re.compile(r"\s*(?:\((?:[^()]|\([^()]*\))*\)|\[[^\[\]]*\])")
_MARKS = re.compile(r"[*`\"“”]|(?<!\w)_|_(?!\w)")
_FRAME = re.compile(
    r"(?:(?:In|Within) [^,]{1,60}(?:, [^,]{1,30}){0,4}?, (?=an? |the |\S+ (?:\S+ )?(?:is|are) ))?"
    r"(?:[Tt]he (?:term|word|name|phrase) )?"
)
# After "are", these tell where or how things are, and not what.
_NO_KIND = "not|also|in|on|at|for|found|made|known|seen|held|kept|built|grown|given|shown|sold|set"
_DEFINES = re.compile(
    r"(?P<subject>[^,;:]{1,100}?)(?P<others>(?:,[^,;:]{1,140}){1,5},| ?[—–][^—–]{1,100}[—–])?,? "
    r"(?:in \w+ )?"
    r"(?:(?:is|was|are|were)(?: \w+ly| also| often| both)? "
    r"(?:an?|the|one of|any|either|(?:defined|described) as)"
    rf"|are (?!(?:\w+ed|{_NO_KIND})\b)[\w-]+|(?:\w+ly |can |may )?refers? to|means|denotes"
    r"|stands for)[ ,]"
    r"|(?P<term>[^,;:]{1,80}?)(?:, an? |: )"
)
_OTHER_NAME = re.compile(
    r"[,;:()]| or |\b(?:known as|called|named|abbreviated(?: as| to)?|simply) "
)
_POINTS_ELSEWHERE = re.compile(
    r"[:a-z]$|\b(?:[Tt]he following|as follows|Here (?:is|are)|(?:Section|Chapter|Table|Figure) \d"
    r"|[Tt]his (?:section|chapter|article|page))"
)
_QUALIFIER = re.compile(r" \([^()]*\)$| [-–—|] .*")
_KINDS = frozenset(
    content_terms("inc ltd llc plc gmbh corp corporation co limited company fc disease syndrome")
)


def defines(sentence: str, names: Iterable[str]) -> bool:
    """Whether it says what one of the names is, as "A weir (or lasher) is a dam" does for both."""
    wanted = [terms for name in names if (terms := content_terms(name))]
    return any(
        _is_the_same(terms, content_terms(name)) for name in _defined(sentence) for terms in wanted
    )


def defines_a_new_name(sentence: str, known: Collection[str]) -> bool:
    """Whether it introduces a proper name with none of these terms: "The Osprey is a biplane"."""
    subject = next(_defined(sentence), "").removeprefix("The ")
    is_marked = sentence.startswith("The ") or " " in subject
    is_a_name = is_marked and bool(subject) and all(word[0].isupper() for word in subject.split())
    return is_a_name and not any(term in known for term in content_terms(subject))


def defines_in_full(sentence: str, names: Iterable[str]) -> bool:
    """Whether it defines a name that has one of these in it, as "Tarn Rowing Club" has "Tarn"."""
    defined = [set(content_terms(name)) for name in _defined(sentence)]
    wanted = (set(terms) for name in names if (terms := content_terms(name)))
    return any(terms <= written for terms in wanted for written in defined)


def points_elsewhere(sentence: str) -> bool:
    """Whether it only announces a list or sends the reader on, and so adds nothing when quoted."""
    return bool(_POINTS_ELSEWHERE.search(sentence))


def is_title_of(title: str, names: Iterable[str]) -> bool:
    """In the singular or the plural, and whatever follows in brackets or names the site."""
    own = _without_kind(content_terms(_QUALIFIER.sub("", title.replace("_", " "))))
    return bool(own) and any(own == _without_kind(content_terms(name)) for name in names)


def is_short_title(title: str, names: Iterable[str]) -> bool:
    """Whether a name is part of a title that is a proper name: "Holm", of "Holm University"."""
    plain = _QUALIFIER.sub("", title.replace("_", " "))
    own = set(content_terms(plain))
    is_a_name = all(word[0].isupper() for word in plain.split() if word not in STOP_WORDS)
    wanted = (set(content_terms(name)) for name in names)
    return is_a_name and any(terms and terms < own and len(own - terms) <= 2 for terms in wanted)


def _defined(sentence: str) -> Iterator[str]:
    text = _MARKS.sub("", " ".join(sentence[:_READ_CHARACTERS].split()))
    frame = _FRAME.match(text)
    text = text[frame.end() if frame else 0 :]
    if not (match := _DEFINES.match(_ASIDE.sub("", text))):
        return
    subject = match["subject"] or match["term"]
    yield from subject.split(" or ")
    if re.match(
        r", (?:or|also|often|sometimes|\w+ly|better|known) ", others := match["others"] or ""
    ):
        yield from _OTHER_NAME.split(others)
    if (aside := _ASIDE.search(text)) and aside.start() <= len(subject):
        yield from _OTHER_NAME.split(aside[0])


def _is_the_same(asked: list[str], written: list[str]) -> bool:
    """A longer name may have one more word, as long as it is not the last."""
    asked, written = _without_kind(asked), _without_kind(written)
    extra = MAX_EXTRA_WORDS if len(asked) > 1 else 0
    return (
        set(asked) <= set(written) and len(written) <= len(asked) + extra and written[-1] in asked
    )


def _without_kind(terms: list[str]) -> list[str]:
    """Tarn Mills Ltd is also just "Tarn Mills", and Pym's disease "Pym's"."""
    return terms[:1] + [term for term in terms[1:] if term not in _KINDS]

"""Whom a page is about: the evidence that it is this person's, and not one that mentions them."""

import math
import re
from collections import Counter

from services.biography_classification.abstraction import Gazetteer, is_about
from shared.language.people.names import (
    Mention,
    Name,
    is_full_mention,
    mentions,
    name_of,
    surname_of,
)
from shared.language.terms import fold, words

_LIFE_FOLLOWS = re.compile(
    r"[^.()]{0,30}\([^)]{0,90}(?:\d{3}|born|b\.)"
    r"|,? (?:who )?(?:was born|(?:has )?died|is an?|was an?)\b"
)
_PRONOUN = re.compile(r"(?:He|She|His|Her) ")
_EPITHET = re.compile(r" (?:of|the|da|van) ")


def guess_subject(title: str, found: list[Mention], gazetteer: Gazetteer) -> Name:
    """The name in the title that the text uses most or, failing that, its commonest person."""
    uses = Counter(surname_of(mention.name) for mention in found)
    titled = [mention.name for mention in mentions(title)]
    if (
        titled
        and titled[0] == name_of(re.split(r",| [-–|] ", title)[0])
        and uses[surname_of(titled[0])]
    ):
        return titled[0]
    people = [m.name for m in found if len(m.name) > 1 and m.name[0] in gazetteer.given_names]
    title_words = set(name_of(title))
    candidates = people + titled + [mention.name for mention in found[:1]]
    return max(
        candidates,
        key=lambda name: uses[surname_of(name)] + 3 * (surname_of(name) in title_words),
        default=(),
    )


def without_epithet(asked: str, title: str, text: str) -> str:
    """A page titled just "Alfred" is about Alfred the Great, if it has that word somewhere."""
    core, *epithet = _EPITHET.split(fold(asked), 1)
    is_title = bool(epithet) and name_of(core) == name_of(title)
    return core if is_title and set(words(epithet[0])) <= set(words(text)) else asked


def full_name(asked: Name, title: str, text: str, found: list[Mention]) -> Name | None:
    """The page's own form of the name, which gives its word order; None if it is not named."""
    spellings = [title[m.start : m.end] for m in mentions(title)] + [title.partition(",")[0], title]
    spellings += (text[m.start : m.end] for m in found if not set(asked).isdisjoint(m.name))
    # "Leonardo da Vinci" is also just Leonardo, and "Alfred the Great" Alfred.
    forms = (name_of(form) for whole in spellings for form in (whole, _EPITHET.split(whole)[0]))
    # John Knox Stewart has every word of "John Knox", and is someone else.
    return next((n for n in forms if is_full_mention(asked, n) and surname_of(n) in asked), None)


def subject_features(
    subject: Name, title: str, text: str, found: list[Mention], gazetteer: Gazetteer
) -> dict[str, float]:
    own = [mention for mention in found if is_about(subject, mention.name)]
    others = [mention for mention in found if not is_about(subject, mention.name)]
    surname = surname_of(subject)
    # A bare surname belongs to whoever of that surname was named first.
    kin = next((m for m in others if len(m.name) > 1 and surname_of(m.name) == surname), None)
    first_full = next((m for m in own if is_full_mention(subject, m.name)), None)
    kin_first = kin is not None and (first_full is None or kin.start < first_full.start)
    rivals = Counter(surname_of(m.name) for m in others if " ".join(m.name) not in gazetteer.places)
    rival = max(rivals.values(), default=0)
    titled = [mention.name for mention in mentions(title)]
    in_title = set(subject) <= set(name_of(title)) or any(
        is_full_mention(subject, n) for n in titled
    )
    first = first_full or (own[0] if own else None)
    earlier_life = any(
        _LIFE_FOLLOWS.match(text, m.end) for m in others[:20] if not first or m.start < first.start
    )
    theirs, not_theirs = _whose_sentences(set(own), found, text, gazetteer)
    return {
        "is_whole_title": float(name_of(title.partition(",")[0]) == subject),
        "in_title": float(in_title),
        "is_title": float(bool(titled) and is_about(subject, titled[0]) and in_title),
        "other_title": float(not in_title and any(rivals[surname_of(name)] > 1 for name in titled)),
        "kin_title": float(not in_title and any(surname_of(name) == surname for name in titled)),
        "lead_over_rival": math.log((len(own) + 1) / (rival + 1)),
        "first_at": math.log1p(first.start / 50) if first else 5.0,
        "opens_text": float(bool(first) and first is found[0]),
        "life_follows": float(any(_LIFE_FOLLOWS.match(text, m.end) for m in own[:3])),
        "earlier_life": float(earlier_life),
        "kin_first": float(kin_first),
        "share_of_sentences": (theirs + 0.5) / (theirs + not_theirs + 1),
        "sentences_of_others": math.log1p(not_theirs),
    }


def _whose_sentences(
    own: set[Mention], found: list[Mention], text: str, gazetteer: Gazetteer
) -> tuple[int, int]:
    """How many sentences open with the subject, and how many with someone else.

    "He" and "She" go to whoever last opened a sentence or, before anyone has, was last named.
    """
    people = [
        m for m in found if m in own or (len(m.name) > 1 and m.name[0] in gazetteer.given_names)
    ]
    surnames = {surname_of(mention.name) for mention in people}
    people += [m for m in found if len(m.name) == 1 and m.name[0] in surnames and m not in own]
    events: dict[int, bool | None] = {mention.start: mention in own for mention in people}
    events |= dict.fromkeys(pronoun.start() for pronoun in _PRONOUN.finditer(text))
    counts: Counter[bool | None] = Counter()
    actor = named = None
    for at, is_own in sorted(events.items()):
        if is_own is None:
            counts[named if actor is None else actor] += 1
        elif text[max(0, at - 2) : at].strip() in ("", "."):
            counts[actor := is_own] += 1
        else:
            named = is_own
    return counts[True], counts[False]

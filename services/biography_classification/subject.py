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
from shared.language.terms import fold

# Named this many times, and no less than anyone else, a person is what the page seems to be about.
OFTEN = 5

_LIFE_FOLLOWS = re.compile(
    r"[^.()]{0,30}\([^)]{0,90}(?:\d{3}|born|b\.)"
    r"|,? (?:who )?(?:was born|(?:has )?died|is an?|was an?)\b"
)
_PRONOUN = re.compile(r"(?:He|She|His|Her) ")
# "his wife, X", "studied with X", "widow of X": the name belongs to someone else's story.
_ATTACHED = re.compile(
    r"\b(?:(?:his|her|their|[a-z]+['’]s) (?:\w+ ){0,2}\w+,?|by|with|and|after|under|married"
    r"|(?:son|daughter|wife|widow|husband|father|mother|brother|sister|heir|friend) of) $",
    re.IGNORECASE,
)


def subject_features(
    subject: Name, guess: Name, title: str, text: str, found: list[Mention], gazetteer: Gazetteer
) -> dict[str, float]:
    """`guess` is whom the page seems to be about when no name is asked for."""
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
    is_guess = is_about(subject, guess) or is_about(guess, subject)
    is_named_most = not kin_first and len(own) >= max(OFTEN, rival)
    is_guess = is_named_most or (is_guess and not (kin_first and len(guess) == 1))
    title_words = name_of(title)
    relative_titled = any(len(n) > 1 and n[0] in gazetteer.given_names for n in titled[:1])
    surname_titled = surname in title_words and not (in_title or kin_first or relative_titled)
    kin_titled = any(surname_of(name) == surname for name in titled)
    rival_titled = any(rivals[surname_of(name)] > 1 for name in titled)
    title_at = fold(title).find(subject[0]) if in_title and subject else 0
    return {
        "is_guess": float(is_guess),
        "surname_title": float(surname_titled),
        "opens_title": float(bool(title_words) and in_title and title_words[0] in subject),
        "guess_title": float(not (is_guess or in_title) and surname_of(guess) in title_words),
        "attached": float(bool(first and _is_attached(text, first.start))),
        "attached_in_title": float(_is_attached(title, title_at)),
        "first_short_at": math.log1p(own[0].start / 50) if own and not kin_first else 5.0,
        "own_sentences": 0.0 if kin_first else math.log1p(theirs),
        "is_whole_title": float(name_of(title.partition(",")[0]) == subject),
        "in_title": float(in_title),
        "is_title": float(bool(titled) and is_about(subject, titled[0]) and in_title),
        "other_title": float(rival_titled and not in_title and not surname_titled),
        "kin_title": float(kin_titled and not in_title and not surname_titled),
        "lead_over_rival": math.log((len(own) + 1) / (rival + 1)),
        "first_at": math.log1p(first.start / 50) if first else 5.0,
        "opens_text": float(bool(first) and first is found[0]),
        "life_follows": float(any(_LIFE_FOLLOWS.match(text, m.end) for m in own[:3])),
        "earlier_life": float(earlier_life),
        "kin_first": float(kin_first),
        "share_of_sentences": (theirs + 0.5) / (theirs + not_theirs + 1),
        "sentences_of_others": math.log1p(not_theirs),
    }


def _is_attached(text: str, at: int) -> bool:
    return bool(_ATTACHED.search(text[max(0, at - 40) : max(0, at)]))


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

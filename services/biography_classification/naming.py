"""The name of a page's subject: as the page writes the asked one, or as guessed from the page."""

import re
from collections import Counter

from services.biography_classification.abstraction import Gazetteer
from shared.language.people.names import (
    PARTICLES,
    Mention,
    Name,
    is_full_mention,
    mentions,
    name_of,
    surname_of,
)
from shared.language.terms import fold, words

# What begins a byname, as in "Alric the Bold" or "Bianca da Lodi".
_BYNAME = re.compile(rf" (?:{PARTICLES.replace(' ', '|')}) ")
THIRD_PERSON = re.compile(r"\b(?:[Hh]e|[Ss]he|[Hh]is|[Hh]er)\b")
_TITLE_BREAK = re.compile(r",| [-–|] ")


def people_in(text: str, asked: Name, gazetteer: Gazetteer) -> list[Mention]:
    """The text's mentions, less the offices before names: "Prime Minister Hale" is "Hale"."""
    found = mentions(text)
    for at, mention in enumerate(found):
        if len(name := mention.name) > 1:
            if not set(asked).isdisjoint(name):
                name = _as_asked(text[mention.start : mention.end], asked) or name
            found[at] = Mention(mention.start, mention.end, _without_office(name, asked, gazetteer))
    return found


def _as_asked(written: str, asked: Name) -> Name | None:
    """The asked name may use the nickname of "Adelaide (Addy) Byrne", or drop "of Norway"."""
    forms = (written, written.replace("(", "").replace(")", ""), written.partition(" of ")[0])
    names = (name for name in map(name_of, forms) if len(name) > 1)
    return next((name for name in names if is_full_mention(asked, name)), None)


def _without_office(name: Name, asked: Name, gazetteer: Gazetteer) -> Name:
    end = next((i for i in range(len(name) - 1, 0, -1) if name[i - 1] in gazetteer.roles), 0)
    office, rest = name[:end], name[end:]
    is_person = rest[-1] in asked or rest[0] in gazetteer.given_names
    is_office = not any(word in gazetteer.given_names or word in asked for word in office)
    return rest if is_person and is_office else name


def guess_subject(title: str, text: str, found: list[Mention], gazetteer: Gazetteer) -> Name:
    """The title, if it is a name that the text uses. Failing that, the text's commonest person."""
    uses = Counter(surname_of(mention.name) for mention in found)
    alone = Counter(mention.name[0] for mention in found if len(mention.name) == 1)
    titled = [mention.name for mention in mentions(title)]
    title_words = set(name_of(title))
    # The first name may be a person's if it opens the page, or the page goes on with "he" or "she".
    openers = found if THIRD_PERSON.search(text) else found[:1]
    first = next((mention.name for mention in openers if len(mention.name) > 1), ())

    def is_person(name: Name) -> bool:
        stands_out = name == first or title_words >= set(name)
        return (
            len(name) > 1
            and " ".join(name) not in gazetteer.places
            and bool(name[0] in gazetteer.given_names or alone[surname_of(name)] or stands_out)
        )

    def is_used_in_text(name: Name) -> bool:
        """A word alone may just open one sentence, as "Welcome" does."""
        return uses[surname_of(name)] >= (1 if len(name) > 1 else 2)

    def weight(name: Name) -> int:
        surname = surname_of(name)
        may_go_by_first_name = name[0] in gazetteer.given_names or name == first
        return (
            uses[surname]
            + (alone[name[0]] if len(name) > 1 and may_go_by_first_name else 0)
            + 3 * (surname in title_words)
            + 2 * (name[0] in gazetteer.given_names)
            + 2 * (bool(found) and name == found[0].name)
        )

    if titled and titled[0] == name_of(_TITLE_BREAK.split(title)[0]):
        name = titled[0]
        # In "Meet Ada Byrne" the first word is no part of the name.
        is_written = name[0] in gazetteer.given_names or any(name[0] in m.name for m in found)
        is_used = is_used_in_text(name) or (len(name) == 2 and alone[name[0]])
        if (is_used and is_written) or (len(name) == 2 and alone[name[1]]):
            return name
    # Of those who share a surname, the first to be named is the one that the text goes on with.
    by_surname = {surname_of(m.name): m.name for m in reversed(found) if is_person(m.name)}
    people = [m.name for m in found if m.name == by_surname.get(surname_of(m.name))]
    people += (name for name in titled if len(name) < 4 and is_used_in_text(name))
    return max(people or titled + [m.name for m in found[:1]], key=weight, default=())


def without_byname(asked: str, title: str, text: str) -> str:
    """A page titled with a name less its byname is that person's, if it has the byname's words."""
    core, *byname = _BYNAME.split(fold(asked), 1)
    is_title = bool(byname) and name_of(core) == name_of(title)
    return core if is_title and set(words(byname[0])) <= set(words(text)) else asked


def without_husbands_name(text: str, subject: str, gazetteer: Gazetteer) -> str:
    """In older papers "Mrs. Hugh Farrell" is Hugh Farrell's wife, and must not pass for him."""
    given = name_of(subject)[:1]
    if "mrs" in words(subject) or gazetteer.mens_names.isdisjoint(given):
        return text
    return re.sub(rf"(?<!and )\bMrs\.? (?i:{re.escape(given[0])})\b", "Mrs. Wife", text)


def full_name(asked: Name, title: str, text: str, found: list[Mention]) -> Name | None:
    """The page's own form of the name, which gives its word order; None if it is not named."""
    spellings = [title[m.start : m.end] for m in mentions(title)] + [title.partition(",")[0], title]
    spellings += (text[m.start : m.end] for m in found if not set(asked).isdisjoint(m.name))
    forms = [*map(name_of, spellings), *(mention.name for mention in found)]
    # A byname may be left off where the page leaves it off too.
    used = {mention.name for mention in found}
    cores = (name_of(_BYNAME.split(spelling)[0]) for spelling in spellings)
    forms += (core for core in cores if len(core) > 1 or core in used)
    # A headline's capitals run on from the name, which the text then shortens: "Ada Byrne Dies".
    if asked and name_of(title)[: len(asked)] == asked and asked[-1:] in used:
        forms.append(asked)
    # Ada Byrne Stewart has every word of "Ada Byrne", and is someone else.
    return next((n for n in forms if is_full_mention(asked, n) and surname_of(n) in asked), None)


def count_he_and_she(text: str) -> tuple[int, int]:
    said = Counter(words(text))
    return said["he"] + said["his"], said["she"] + said["her"]

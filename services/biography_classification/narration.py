"""Pages in the first person, retold in the third so that one classifier reads both."""

import re

from services.biography_classification.abstraction import Gazetteer, is_about
from services.biography_classification.naming import THIRD_PERSON
from shared.language.people.names import Mention, Name, is_full_mention, mentions

# A byline or a signature is within this many characters of the page's start or end.
EDGE_CHARACTERS = 120
MIN_PRONOUNS = 2

_QUOTED = re.compile(r"""(?:["“]|'')[^"“”]{0,900}?(?:["”]|''|\n\n)""")
# After a capitalised word, "I" is as likely a numeral: "World War I".
_NUMERAL = re.compile(r"\b[A-Z]\w+ I\b(?!['’]| am| have)")
_FIRST = re.compile(r"\b(?:I(?:['’](?:m|ve|d|ll)| am| have)?(?![\w.-])|[Mm]y(?:self)?|me)\b")
_INTRODUCTION = re.compile(r"\b(?:I['’]m|I am|[Mm]y name is|I,) (?=[A-Z])")
_SAYS_WHO = re.compile(r"\b(?:I['’]m|I am|I was) an? ")
_BYLINE = re.compile(r"(?:^|\n|\b[Bb]y |# )$")
_RETOLD = {
    "I": "he",
    "I'm": "he is",
    "I am": "he is",
    "I've": "he has",
    "I have": "he has",
    "I'd": "he had",
    "I'll": "he will",
    "my": "his",
    "My": "his",
    "me": "him",
    "myself": "himself",
    "Myself": "himself",
}


def is_narrated(text: str) -> bool:
    """Outside quotations, "I" and "my" outnumber "he" and "she", and are not rare."""
    least = 1 if _SAYS_WHO.search(text[:EDGE_CHARACTERS]) else MIN_PRONOUNS
    if len(_FIRST.findall(text)) < least:
        return False
    prose = _NUMERAL.sub("", _QUOTED.sub("", text))
    first = len(_FIRST.findall(prose))
    return first >= max(least, len(prose) / 600) and first > len(THIRD_PERSON.findall(prose))


def retold(title: str, text: str, asked: Name, gazetteer: Gazetteer) -> str:
    """The first "I" becomes the narrator's name, if the page gives it, and the others "he"."""
    name = _narrator(title, text, asked, gazetteer)
    if name:
        text = re.sub(rf"\b[Mm]y name is {re.escape(name)}", "I am", text)
        text = re.sub(rf"\b(?:I['’]m|I am|I,) {re.escape(name)}", "I am", text)
        text = re.sub(r"\bI am(?:,? and|[.!,]) (?=I\b)", "", text, count=1)
        text = re.sub(r"\bI am,", "I am", text, count=1)

    def third(pronoun: re.Match[str]) -> str:
        nonlocal name
        wording = _RETOLD[pronoun[0].replace("’", "'")]
        if name and pronoun[0][0] == "I":
            wording, name = name + wording.removeprefix("he"), ""
        before = text[max(0, pronoun.start() - 2) : pronoun.start()].strip()
        return wording[0].upper() + wording[1:] if before in ("", ".", "!", "?") else wording

    return _FIRST.sub(third, text)


def self_introduced(text: str, asked: Name, gazetteer: Gazetteer) -> str:
    """The name after "I am" or "my name is", if there is one."""
    for introduction in _INTRODUCTION.finditer(text):
        after = text[introduction.end() : introduction.end() + 80]
        for mention in mentions(after)[:1]:
            is_name = len(mention.name) > 1 and mention.name[-1] not in gazetteer.roles
            is_name = is_name or _is_person(mention, asked, gazetteer)
            if mention.start == 0 and (is_name or mention.name[0] in asked):
                return after[: mention.end]
    return ""


def _is_person(mention: Mention, asked: Name, gazetteer: Gazetteer) -> bool:
    is_asked = is_full_mention(asked, mention.name)
    return is_asked or (len(mention.name) > 1 and mention.name[0] in gazetteer.given_names)


def _narrator(title: str, text: str, asked: Name, gazetteer: Gazetteer) -> str:
    """Whoever introduces themselves. Else a name that only the title, byline or signature has."""
    if name := self_introduced(text, asked, gazetteer):
        return name
    found = mentions(text)
    signing = [
        m
        for m in found
        if min(m.start, len(text) - m.end) < EDGE_CHARACTERS
        and _BYLINE.search(text[max(0, m.start - 4) : m.start])
        and not re.match(r",? [a-z]", text[m.end : m.end + 3])
    ]
    in_prose = [mention.name for mention in found if mention not in signing]
    titled = mentions(title)
    # A name that is on no list is told from a title's other words by its shape alone.
    candidates = [
        *((text, m) for m in signing if _is_person(m, asked, gazetteer)),
        *((title, m) for m in titled if _is_person(m, asked, gazetteer)),
        *((title, m) for m in titled if len(m.name) in (2, 3)),
    ]
    for source, mention in candidates:
        if not any(is_about(mention.name[-2:], name) for name in in_prose):
            # The capitals may take in more than the name: "About Ada Byrne".
            is_asked = is_full_mention(asked, mention.name)
            return " ".join(asked).title() if is_asked else source[mention.start : mention.end]
    return ""

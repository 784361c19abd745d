"""A page as the classifiers see it."""

import re
from dataclasses import dataclass

from pydantic import BaseModel

from services.biography_classification.abstraction import Gazetteer, abstract, is_about
from services.biography_classification.naming import (
    full_name,
    guess_subject,
    people_in,
    without_byname,
    without_husbands_name,
)
from services.biography_classification.narration import is_narrated, retold, self_introduced
from services.biography_classification.subject import subject_features
from shared.contracts.collections import Title
from shared.documents.passages import OPENING_CHARACTERS as READ_CHARACTERS
from shared.language.people.names import Mention, Name, name_of

# The part of a page in which it says whom it is about, and which the thesis's classifiers read.
HEAD_CHARACTERS = 5000
LEAD_CHARACTERS = 400

# "PARIS, Sept. 27 (AP)--", perhaps after a byline.
_DATELINE = re.compile(
    r"(?:[^\n]{0,60}\n+)?[A-Z][A-Za-z .']{2,30},[A-Za-z .,]{3,40} \d{1,2}\b"
    r"[ .]*(?:\(\w+\) ?)?[-–—]+ ?(?=[A-Z])"
)
# Markdown's emphasis, headings' marks, pictures, and the addresses of links.
_MARKS = re.compile(r"\*+|#+ |!\[[^\]\n]{0,200}\]|(?<=\])\([^()\s]{0,500}\)|[\[\]]")


class PageRow(BaseModel):
    title: Title = ""
    text: str
    subject: str | None = None


@dataclass(frozen=True)
class AbstractedPage:
    """`tokens` are those of the page's head, and `rest` those that follow.

    `named` is false if it never gives the asked name. `narrated` says that it was in the first
    person. `lead` is its first words on the subject. `evidence` bears on whether it is theirs.
    """

    subject: Name
    named: bool
    narrated: bool
    has_given_name: bool
    tokens: list[str]
    rest: list[str]
    lead: str
    evidence: dict[str, float]


def abstract_page(
    title: str, text: str, subject: str | None, gazetteer: Gazetteer
) -> AbstractedPage:
    """Without a subject, the page is read for whoever it seems to be about."""
    text, title = _MARKS.sub("", text[:READ_CHARACTERS]), title.replace("_", " ")
    if dateline := _DATELINE.match(text):
        text = text[dateline.end() :]
    if subject:
        title, text = (without_husbands_name(part, subject, gazetteer) for part in (title, text))
    asked = name_of(without_byname(subject, title, text[:HEAD_CHARACTERS])) if subject else ()
    narrator: Name = ()
    if narrated := is_narrated(text[:HEAD_CHARACTERS]):
        narrator = name_of(self_introduced(text[:LEAD_CHARACTERS], asked, gazetteer))
        text = retold(title, text, asked, gazetteer)
    head, rest = text[:HEAD_CHARACTERS], text[HEAD_CHARACTERS:]
    found = people_in(head, asked, gazetteer)
    # Narrators give their name once, and so would lose a count of names to a spouse.
    guess = narrator if len(narrator) > 1 else guess_subject(title, head, found, gazetteer)
    written = full_name(asked, title, head, found) if subject else guess
    name = _in_order(asked, written) if subject else guess
    return AbstractedPage(
        subject=name,
        named=bool(written) or (narrated and not subject),
        narrated=narrated,
        has_given_name=len(name) > 1 and name[0] in gazetteer.given_names,
        tokens=abstract(head, found, name, gazetteer),
        rest=abstract(rest, people_in(rest, name, gazetteer), name, gazetteer),
        lead=_lead(head, name, found),
        evidence=subject_features(name, guess, title, head, found, gazetteer),
    )


def _in_order(asked: Name, written: Name | None) -> Name:
    """The asked words in the page's order, less its middle names, which would match others."""
    if written and len(asked) == 1:
        return written
    if written and set(asked) <= set(written):
        return tuple(sorted(asked, key=written.index))
    return asked


def _lead(text: str, subject: Name, found: list[Mention]) -> str:
    """From the start of the paragraph that first names the subject, if that start is near."""
    first = next((mention.start for mention in found if is_about(subject, mention.name)), 0)
    start = max(text.rfind("\n", 0, first) + 1, first - LEAD_CHARACTERS // 2)
    return text[start : start + LEAD_CHARACTERS]

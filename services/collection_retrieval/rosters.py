"""One person's part of a page about several: their section, or their paragraphs in a roster."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Page, Passage
from shared.documents.inline_marks import without_marks
from shared.documents.passages import opening
from shared.language.people.names import HONORIFICS, Name, is_full_mention, mentions
from shared.language.terms import STOP_WORDS, words

# In a roster, at least this share of the paragraphs open with a new name.
MIN_ROSTER_SHARE = 0.3
# It calls a person by one name alone in at most this many sentences outside their own part.
MAX_CROSS_REFERENCES = 1
MAX_JOB_WORDS = 4

_BULLET = re.compile(r"^ *(?:[-*+•>]|\d{1,3}[.)]|#+) +")
_NOT_INTRODUCED = re.compile(r"['’]|[^.]{0,60}\b(?:said|says|told|added|asked)\b")
_PERSONAL = frozenset("he she his her him they their i my".split())
_OTHER_SUBJECT = frozenset("the this our we all".split())
_ENDS_PROSE = re.compile(r"[.!?]\W{0,3}$")


class _Part(NamedTuple):
    name: Name
    sentences: list[Span]


def section_at(passages: Sequence[Passage], hit: Passage, depth: int) -> Page:
    """All that stands under the hit's first `depth` headings, from the last of them on."""
    path = hit.section[:depth]
    page = _run_with(hit, passages, lambda passage: passage.section[:depth] == path)
    headings = [words(without_marks(text)) for text in page.sentence_texts()[:depth]]
    own = words(path[-1])
    return _cut(page, page.sentences[headings.index(own) if own in headings else 0 :])


def until_another_person(passages: Sequence[Passage]) -> Sequence[Passage]:
    """A file of sections, one a person, may have taken its title from the first of them."""
    top = passages[0].section[:1]
    for at, passage in enumerate(passages if top == [passages[0].title] else ()):
        if passage.section[:1] != top:
            heading, *body = passage.sentence_texts()
            name = set(_introduced(heading))
            if any(name.issuperset(m.name) for text in body[:2] for m in mentions(text)):
                return passages[:at]
    return passages


def has_a_section_each(passages: Sequence[Passage]) -> bool:
    """Whether several of its sections are headed by a name, and open with that name again."""
    people = set()
    for passage in passages:
        name = set(_introduced(passage.section[-1])) if passage.section else set()
        texts = (without_marks(text) for text in passage.sentence_texts()[:4] if name)
        prose = next((text for text in texts if _is_prose(text)), "")
        if any(not m.start and name.issuperset(m.name) for m in mentions(prose)[:1]):
            people.add(passage.section[-1])
    return len(people) > 1


def opens_a_line(asked: Name, passage: Passage) -> bool:
    """Whether a paragraph or an item of the passage begins with the name."""
    lines = (line for line in passage.text.split("\n") if asked[-1] in words(line[:200]))
    return any(is_full_mention(asked, _introduced(line)) for line in lines)


def paragraphs_of(asked: Name, passages: Sequence[Passage], hit: Passage) -> list[Page]:
    """The parts that open with the asked name, if the hit's section is a roster.

    A roster gives a paragraph or two to each of several people, and then leaves them. A life may
    open a paragraph with a relative's name too, but it is titled for its subject, goes back to
    them, or calls them by the surname that they share.
    """
    page = _run_with(hit, passages, lambda passage: passage.section == hit.section)
    parts = _parts(page)
    paragraphs = sum(map(_is_prose, page.text.splitlines()))
    if len(parts) < max(2, MIN_ROSTER_SHARE * paragraphs):
        return []
    titled = set(words(page.path))
    alone = {
        span: {m.name[0] for m in mentions(page.text[slice(*span)]) if len(m.name) == 1}
        for span in page.sentences
    }
    surnames = Counter(part.name[-1] for part in parts)
    if any(surnames[word] > 1 for used in alone.values() for word in used):
        return []
    for name, own in parts:
        # Two people in a roster may share a given name, and each go by it.
        shared = {word for part in parts if part.name != name for word in part.name[:1]}
        returns = sum(not (alone[span] - shared).isdisjoint(name) for span in alone.keys() - own)
        if {name[0], name[-1]} <= titled or returns > MAX_CROSS_REFERENCES:
            return []
    return [
        _cut(page, _while_theirs(page, part)) for part in parts if is_full_mention(asked, part.name)
    ]


def _run_with(
    hit: Passage, passages: Sequence[Passage], belongs: Callable[[Passage], bool]
) -> Page:
    runs = (list(run) for _, run in groupby(passages, belongs))
    return opening(next((run for run in runs if any(p.start == hit.start for p in run)), [hit]))


def _parts(page: Page) -> list[_Part]:
    """Each runs from a line that opens with a new name to the next. A name alone is no part."""
    parts: list[_Part] = []
    done = 0

    def is_prose(span: Span) -> bool:
        return _is_prose(page.text[slice(*span)])

    for span in page.sentences:
        opens_line = not done or "\n" in page.text[done : span[0]]
        name = _introduced(page.text[slice(*span)]) if opens_line else ()
        last = parts[-1] if parts else None
        goes_on = last and (is_full_mention(last.name, name) or is_full_mention(name, last.name))
        # Directly under a name, capitalised words alone are the person's job.
        is_job = (
            last and len(last.sentences) == 1 and not any(map(is_prose, (*last.sentences, span)))
        )
        if name and not goes_on and not is_job:
            parts.append(_Part(name, []))
        if parts:
            parts[-1].sentences.append(span)
        done = span[1]
    return [part for part in parts if any(map(is_prose, part.sentences))]


def _while_theirs(page: Page, part: _Part) -> list[Span]:
    """As far as the first paragraph or item that opens without a word about the person.

    That is the page's own closing matter, or someone whose name was not recognised. Directly under
    a name the subject may be left out, as in "Runs the shop" or "A diver since 1990".
    """
    has_prose, done = False, part.sentences[0][0]
    for at, (start, end) in enumerate(part.sentences):
        text, gap = page.text[start:end], page.text[done:start]
        is_new = gap.count("\n") > 1 or ("\n" in gap and bool(_BULLET.match(text)))
        said, is_prose = words(text), _is_prose(text)
        is_silent = _PERSONAL.isdisjoint(said) and set(part.name).isdisjoint(said)
        has_subject = not _OTHER_SUBJECT.isdisjoint(said[:1])
        if is_new and is_prose and is_silent and (has_prose or has_subject):
            return part.sentences[:at]
        has_prose, done = has_prose or is_prose, end
    return part.sentences


def _is_prose(text: str) -> bool:
    return bool(_ENDS_PROSE.search(text[-6:]))


def _introduced(sentence: str) -> Name:
    """The name that opens a sentence, perhaps after a few words for the person's job."""
    text = without_marks(_BULLET.sub("", sentence[:400]))
    mention = next((m for m in mentions(text) if len(m.name) > 1), None)
    if not mention or _NOT_INTRODUCED.match(text, mention.end):
        return ()
    job = text[: mention.start].lower().split()
    if len(job) > MAX_JOB_WORDS or not all(w.isalpha() and w not in STOP_WORDS for w in job):
        return ()
    # A run of capitals takes in the word that opens the sentence: "In New York", "The Rev. Ada".
    opener, *rest = text[mention.start : mention.end].lower().replace(".", ". ").split()
    is_phrase = opener in STOP_WORDS and HONORIFICS.isdisjoint(w.strip(".") for w in rest)
    return () if is_phrase else mention.name


def _cut(page: Page, sentences: list[Span]) -> Page:
    start, end = sentences[0][0], sentences[-1][1]
    return Page(
        **page.origin((start, end)), sentences=[(s - start, e - start) for s, e in sentences]
    )

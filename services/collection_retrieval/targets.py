"""Finding the pages that might define a target, and other spellings of it if there are none."""

from collections.abc import Iterator, Sequence
from itertools import islice

from services.collection_retrieval.glossary import look_up
from services.collection_retrieval.rosters import (
    has_a_section_each,
    opens_a_line,
    paragraphs_of,
    section_at,
    until_another_person,
)
from shared.contracts.excerpts import Page, Passage
from shared.contracts.findings import Analysis
from shared.documents.passages import OPENING_CHARACTERS, opening
from shared.language.people.names import (
    Name,
    essential,
    is_full_mention,
    mentions,
    name_of,
    surname_of,
)
from shared.language.terms import STOP_WORDS, stem, words
from shared.plans.kinds import plan_of
from shared.search.lookups import stretch
from shared.search.protocol import Index
from shared.search.queries import AnyOf, Filter, in_words, titled

SEARCHED_PASSAGES = 80
MAX_PAGES = 10
# Documents that name the person in neither title nor heading are seldom their biography.
MAX_UNTITLED_PAGES = 4
# A document about someone gives their whole name within this many characters.
NEAR_THE_TOP = 4500
MAX_SPELLINGS = 30


def biography_candidates(index: Index, analysis: Analysis) -> list[Page]:
    """The opening of each document that has the whole name, or the person's own part of it."""
    name = tuple(_target_words(analysis))
    if not name:
        return []
    query = [*_all_of(name), AnyOf(list(map(in_words, analysis.terms)))]
    hits = index.search(query, SEARCHED_PASSAGES)
    if len(hits) == SEARCHED_PASSAGES:
        # One long life can fill the list, and leave no room for the person's other pages.
        hits += index.search(query, SEARCHED_PASSAGES // 2, Filter(starts=range(NEAR_THE_TOP)))
    documents: dict[str, list[Passage]] = {}
    for hit in hits:
        documents.setdefault(hit.document_id, []).append(hit)
    in_order = [sorted(own, key=lambda hit: hit.start) for own in documents.values()]
    return list(islice(_pages(index, name, in_order), MAX_PAGES))


def near_spellings(
    analysis: Analysis, collection: Index | None, glossary: Index | None
) -> list[Passage]:
    """Passages that have nearly the target. There are none if either source has it as asked."""
    asked, target = _target_words(analysis), analysis.target
    if (
        not asked
        or (collection and collection.count(_all_of(asked)))
        or (glossary and look_up(glossary, target))
    ):
        return []
    near: list[Passage] = []
    if collection:
        near += collection.search(list(map(_spellings, asked)), MAX_SPELLINGS)
    if glossary:
        near += glossary.search([AnyOf([titled(target).or_near()])], MAX_SPELLINGS)
    return near


def _all_of(asked: Sequence[str]) -> list[AnyOf]:
    return [AnyOf([in_words(stem(each))]) for each in asked]


def _spellings(asked: str) -> AnyOf:
    if len(asked) < 4:
        return AnyOf([in_words(stem(asked))])
    return AnyOf([in_words(form).or_near() for form in {asked, stem(asked)}])


def _target_words(analysis: Analysis) -> list[str]:
    if plan_of(analysis).is_about_a_person:
        return [part for part in essential(name_of(analysis.target)) if len(part) > 1]
    return [part for part in words(analysis.target) if part not in STOP_WORDS]


def _pages(index: Index, name: Name, documents: list[list[Passage]]) -> Iterator[Page]:
    """Likeliest first: the name in the title, a part of their own, the surname in a headline.

    Then those that name the person soonest. Each document is given as its passages with the name.
    """
    others = []
    for hits in documents:
        if set(name) <= set(words(hits[0].title)):
            yield opening(until_another_person(_top(index, hits[0])))
        else:
            others.append(hits)
    headlined, untitled = [], []
    for hits in others:
        is_early = hits[0].start < NEAR_THE_TOP
        if is_early and surname_of(name) in words(hits[0].title):
            headlined.append(hits[0])
        if parts := _own_parts(index, name, hits):
            yield from parts
        elif is_early and hits[0] not in headlined:
            untitled.append(hits[0])
    untitled.sort(key=lambda hit: _named_at(name, hit))
    for hit in headlined:
        yield opening(_top(index, hit))
    for hit in untitled[:MAX_UNTITLED_PAGES]:
        # A page of other people's sections reads like a life, and is not this person's.
        if not has_a_section_each(top := _top(index, hit)):
            yield opening(top)


def _own_parts(index: Index, name: Name, hits: list[Passage]) -> list[Page]:
    """A section headed by the name. Else one headed by part of it, or paragraphs of a roster."""
    for hit in hits:
        for depth, heading in enumerate(hit.section, 1):
            if set(name) <= set(words(heading)):
                return [section_at(_around(index, hit), hit, depth)]
    for hit in hits:
        held = set(name_of(hit.section[-1])) if hit.section else set()
        if held and held <= set(name):
            return [section_at(_around(index, hit), hit, len(hit.section))]
    listed = next((hit for hit in hits if opens_a_line(name, hit)), None)
    return paragraphs_of(name, _around(index, listed), listed) if listed else []


def _named_at(name: Name, hit: Passage) -> float:
    """A passage may have the name's words without having the name."""
    starts = (m.start for m in mentions(hit.text) if is_full_mention(name, m.name))
    return hit.start + next(starts, OPENING_CHARACTERS)


def _top(index: Index, hit: Passage) -> list[Passage]:
    return stretch(index, hit.document_id, 0, OPENING_CHARACTERS)


def _around(index: Index, hit: Passage) -> list[Passage]:
    first = max(0, hit.start - NEAR_THE_TOP)
    return stretch(index, hit.document_id, first, hit.start + OPENING_CHARACTERS)

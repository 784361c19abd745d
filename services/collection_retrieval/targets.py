"""Finding the pages that might define a target, and other spellings of it if there are none."""

from services.collection_retrieval.glossary import look_up
from shared.contracts.excerpts import Page, Passage
from shared.contracts.findings import Analysis
from shared.documents.passages import OPENING_CHARACTERS, opening
from shared.language.people.names import essential, name_of, surname_of
from shared.language.sentences import HEADING
from shared.language.terms import STOP_WORDS, stem, words
from shared.plans.kinds import plan_of
from shared.search.lookups import stretch
from shared.search.protocol import Index
from shared.search.queries import AnyOf, in_words, titled

SEARCHED_PASSAGES = 80
MAX_PAGES = 10
# Documents that name the person in neither title nor heading are seldom their biography.
MAX_UNTITLED_PAGES = 4
MAX_SPELLINGS = 30


def biography_candidates(index: Index, analysis: Analysis) -> list[Page]:
    """The opening of each document, or headed section, that has the whole name."""
    name = _target_words(analysis)
    query = [*_all_of(name), AnyOf(list(map(in_words, analysis.terms)))]
    surname = surname_of(tuple(name))
    headed: dict[str, tuple[int, bool]] = {}
    others: dict[str, tuple[int, bool]] = {}
    for passage in index.search(query, SEARCHED_PASSAGES) if name else ():
        heading = passage.sentence_texts()[0] if HEADING.match(passage.text) else ""
        if set(name) <= set(words(passage.title)):
            headed.setdefault(passage.document_id, (0, False))
        elif surname in words(heading):
            headed.setdefault(passage.document_id, (passage.start, True))
        elif passage.start < OPENING_CHARACTERS // 4:
            others.setdefault(passage.document_id, (0, False))
    places = dict(
        [*headed.items(), *[o for o in others.items() if o[0] not in headed][:MAX_UNTITLED_PAGES]]
    )
    return [_page(index, key, *places[key]) for key in list(places)[:MAX_PAGES]]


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


def _all_of(asked: list[str]) -> list[AnyOf]:
    return [AnyOf([in_words(stem(each))]) for each in asked]


def _spellings(asked: str) -> AnyOf:
    if len(asked) < 4:
        return AnyOf([in_words(stem(asked))])
    return AnyOf([in_words(form).or_near() for form in {asked, stem(asked)}])


def _target_words(analysis: Analysis) -> list[str]:
    if plan_of(analysis).is_about_a_person:
        return [part for part in essential(name_of(analysis.target)) if len(part) > 1]
    return [part for part in words(analysis.target) if part not in STOP_WORDS]


def _page(index: Index, document_id: str, start: int, is_section: bool) -> Page:
    passages = stretch(index, document_id, start, start + OPENING_CHARACTERS)
    if is_section:
        level = len(passages[0].text) - len(passages[0].text.lstrip("#"))
        closing = tuple("#" * n + " " for n in range(1, level + 1))
        end = next((i for i, p in enumerate(passages) if i and p.text.startswith(closing)), None)
        passages = passages[:end]
    return opening(passages)

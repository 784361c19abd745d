"""Finding the documents that might be about an organisation or a concept."""

from itertools import dropwhile, takewhile
from typing import NamedTuple

from shared.contracts.excerpts import Page, Passage
from shared.contracts.findings import Analysis
from shared.documents.passages import opening
from shared.language.definitions import defines, is_short_title, is_title_of
from shared.language.terms import content_terms
from shared.plans.kinds import plan_for_thing
from shared.search.lookups import stretch
from shared.search.protocol import Index
from shared.search.queries import AnyOf, Filter, in_words, titled

# A fact box may stand before a document's first sentence.
DEFINED_WITHIN_CHARACTERS = 3000
READ_CHARACTERS = 5000
SEARCHED_PASSAGES = 30
# A document with the name as its title ranks first, so a few passages are enough to find it.
SEARCHED_FOR_TITLE = 6
MAX_PAGES = 3


class _Found(NamedTuple):
    is_titled: bool
    is_defined: bool
    passage: Passage


def article_candidates(index: Index, analysis: Analysis) -> list[Page]:
    """The openings of those that have its name as their title, or that soon define it."""
    found = _search(index, analysis.full_names, analysis.terms)
    return [_page(index, each.passage) for each in found[:MAX_PAGES]]


def as_definition(index: Index, analysis: Analysis) -> Analysis:
    """A question of fact asks for a definition after all, if a document has that title."""
    name = analysis.possible_title
    found = _naming(index, name, [], SEARCHED_FOR_TITLE)
    if not any(is_title_of(each.title, [name]) for each in found):
        return analysis
    plan = plan_for_thing(name)
    return analysis.but(plan=plan.name, kind=plan.kind, target=name)


def _naming(index: Index, name: str, context: list[str], depth: int) -> list[Passage]:
    """Passages near the start of their documents that have all of the name."""
    if not (terms := content_terms(name)):
        return []
    needed = [AnyOf([in_words(term)], scores=False) for term in terms]
    titles = [titled(form) for form in (name, f"the {name}", name.removesuffix("s"))]
    query = [*needed, AnyOf([*titles, *map(in_words, [*context, *terms])])]
    return index.search(query, depth, Filter(starts=range(DEFINED_WITHIN_CHARACTERS)))


def _search(index: Index, names: list[str], context: list[str]) -> list[_Found]:
    """One for each document, the best first."""
    found: dict[str, list[_Found]] = {}
    for name in names:
        for passage in _naming(index, name, context, SEARCHED_PASSAGES):
            is_defined = any(defines(sentence, names) for sentence in passage.sentence_texts()[:6])
            is_titled = is_title_of(passage.title, names)
            if is_titled or is_defined or is_short_title(passage.title, names):
                each = _Found(is_titled, is_defined, passage)
                found.setdefault(passage.document_id, []).append(each)
    best = [max(each, key=lambda f: (f[:2], -f.passage.start)) for each in found.values()]
    return sorted(best, key=lambda each: each[:2], reverse=True)


def _page(index: Index, found: Passage) -> Page:
    """The paragraphs of the passage's section. An item, a row or code means little alone."""
    passages = stretch(index, found.document_id, 0, READ_CHARACTERS)
    section = dropwhile(lambda passage: passage.section != found.section, passages)
    own = takewhile(lambda passage: passage.section == found.section, section)
    return opening([p.but(sentences=_in_paragraphs(p)) if p.blocks else p for p in own])


def _in_paragraphs(passage: Passage) -> list[tuple[int, int]]:
    prose = [block for block in passage.blocks if block.kind == "paragraph"]
    return [s for s in passage.sentences if any(b.start <= s[0] < b.end for b in prose)]

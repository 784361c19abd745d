"""The pages that are about an organisation or a concept, and their clauses."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

from services.snippet_filtering.clauses.clutter import wording_of
from services.snippet_filtering.clauses.cutting import cut_clauses
from services.snippet_filtering.clauses.prose import prose_paragraphs
from services.snippet_filtering.relevance import names_target
from shared.contracts.blocks import Span
from shared.contracts.excerpts import Clause, Page, Standing
from shared.language.definitions import (
    defines,
    defines_a_new_name,
    defines_in_full,
    is_short_title,
    is_title_of,
    points_elsewhere,
)
from shared.language.people.names import mentions
from shared.language.terms import content_terms, stems

# A page that has not said what a thing is by this sentence is not about it.
DEFINED_WITHIN = 6
# A page of another title must open by defining the thing, and name it in this many sentences.
MIN_USES = 3
# In this many paragraphs from the definition on, every sentence is taken to be about the thing.
LEAD_PARAGRAPHS = 3
# Two pages are about one sense of a word if their leads share this much of their vocabulary.
MIN_OVERLAP = 0.25
COMPARED_CLAUSES = 8
MAX_PAGES = 3

_GOES_ON = re.compile(
    r"(?:[^,]{1,60}, )?(?:[Ii]ts?|[Tt]hey|[Tt]heir|[Tt]he (?:company|firm|group|band|club|party"
    r"|organi[sz]ation|agency|university|school|society|team|term|species|disease))\b"
)


@dataclass(frozen=True)
class Article:
    """A page about the thing. Its first clause says what that is or, failing that, names it.

    `senses` counts the different things, itself among them, that fit the question as well.
    """

    page: Page
    clauses: list[Clause]
    is_titled: bool
    senses: int = 1

    @property
    def vocabulary(self) -> set[str]:
        return {t for c in self.clauses[:COMPARED_CLAUSES] for t in content_terms(c.wording)}


def articles_on(names: Sequence[str], topic: set[str], pages: Sequence[Page]) -> list[Article]:
    """The best page, and the others that are about the same sense of the name."""

    def merit(article: Article) -> tuple[int, bool, bool, bool]:
        on_topic = len(topic.intersection(stems(article.page.text))) if topic else 0
        is_plain = "(" not in article.page.title
        return on_topic, article.clauses[0].standing.defines, article.is_titled, is_plain

    found = sorted(filter(None, (_article(names, page) for page in pages)), key=merit, reverse=True)
    named = {term for name in names for term in content_terms(name)}
    same = [a for a in found[1:] if _overlap(found[0].vocabulary - named, a.vocabulary - named)]
    senses = sum(a not in same and merit(a) == merit(found[0]) for a in found)
    return [*(replace(best, senses=senses) for best in found[:1]), *same][:MAX_PAGES]


def _overlap(a: set[str], b: set[str]) -> bool:
    return len(a & b) >= MIN_OVERLAP * max(1, min(len(a), len(b)))


def _article(names: Sequence[str], page: Page) -> Article | None:
    paragraphs, is_titled = list(prose_paragraphs(page)), is_title_of(page.title, names)
    early = list(islice((span for each in paragraphs for span in each), DEFINED_WITHIN))
    is_short = _goes_by(names, page)
    meant = [*names, page.title] if is_titled or is_short else names
    defining = [span for span in early if defines(wording_of(page, span), meant)]
    if is_titled and not defining:
        defining = [span for span in early[:1] if defines_in_full(wording_of(page, span), names)]
    # A sentence may define the thing by the title's name for it and by the one that was asked.
    by_title = [s for s in defining if defines(wording_of(page, s), [page.title])]
    is_titled = is_titled or any(defines(wording_of(page, s), names) for s in by_title)
    # The text may spell the name otherwise than the title, or use only a part of it.
    named = {term for name in names for term in content_terms(name)} if is_titled else set()
    openers = defining or [s for s in early if not named.isdisjoint(stems(wording_of(page, s)))]
    if is_short and not is_titled:
        openers = defining
    elif not is_titled:
        uses = sum(_names(wording_of(page, span), names) for each in paragraphs for span in each)
        openers = [span for span in defining if span in early[:2] and uses >= MIN_USES]
    if not openers:
        return None
    rest = ([span for span in each if span >= openers[0]] for each in paragraphs)
    clauses = list(_clauses(names, page, list(filter(None, rest)), bool(defining)))
    if not clauses or clauses[0].start != page.start + openers[0][0]:
        return None
    # The author may tell of the thing before saying what it is.
    before = [s for s in early if s < openers[0] and _opens_with(wording_of(page, s), meant)]
    told = [c for s in before for c in cut_clauses(page, s, Standing(1, 0, True, True))]
    defined = sum(clause.start == clauses[0].start for clause in clauses)
    return Article(page, [*clauses[:defined], *told, *clauses[defined:]], is_titled)


def _goes_by(names: Sequence[str], page: Page) -> bool:
    """Whether the page often calls its subject by this part of its title, and nothing more."""
    if not is_short_title(page.title, names):
        return False
    wanted = [content_terms(name) for name in names]
    uses = sum(content_terms(page.text[m.start : m.end]) in wanted for m in mentions(page.text))
    return uses >= MIN_USES


def _clauses(
    names: Sequence[str], page: Page, paragraphs: list[list[Span]], is_defined: bool
) -> Iterator[Clause]:
    place, known = 0, set(content_terms(page.text[slice(*paragraphs[0][0])]))
    for number, sentences in enumerate(paragraphs):
        in_focus = is_apart = False
        for span in sentences:
            sentence = wording_of(page, span)
            named, goes_on = _names(sentence, names), bool(_GOES_ON.match(sentence))
            in_focus = named or not place or (in_focus and goes_on)
            is_apart = not named and (defines_a_new_name(sentence, known) or (is_apart and goes_on))
            is_about_it = in_focus or (number < LEAD_PARAGRAPHS and not is_apart)
            if is_about_it and not (place and points_elsewhere(page.text[slice(*span)])):
                acts = goes_on or _opens_with(sentence, names)
                standing = Standing(place, number, named, acts, is_defined and not place)
                for clause in cut_clauses(page, span, standing):
                    place += 1
                    yield clause


def _opens_with(sentence: str, names: Sequence[str]) -> bool:
    return _names(" ".join(sentence.split()[:6]), names)


def _names(sentence: str, names: Sequence[str]) -> bool:
    held = stems(sentence)
    return any(names_target(held, set(content_terms(name))) for name in names)

"""Training the two models of whom a page is about: for biographies, and for other pages."""

import random
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from services.biography_classification.abstraction import Gazetteer, is_about
from services.biography_classification.genre import genre_signs
from services.biography_classification.pages import HEAD_CHARACTERS, AbstractedPage, abstract_page
from services.biography_classification.training.labelled import LabelledPage, spread
from services.biography_classification.training.variants import headline, restyled, shortened
from shared.contracts.errors import InputError
from shared.language.people.names import mentions, name_of, surname_of
from shared.learning.linear import Logistic

PAGES_A_SOURCE = 300
# Some pages that are not taken for biographies are, so those count a little for `topic` too.
BIOGRAPHY_WEIGHT = 0.05
# A search finds more pages that mention a person than the cases here have.
STRANGER_WEIGHT = 2.0
# Many signs say the same thing. Cases that count for less keep their weights small and steady.
CASE_WEIGHT = 0.2


class _Case(NamedTuple):
    page: AbstractedPage
    is_biography: bool
    is_theirs: bool


def fit_subjects(
    pages: Sequence[LabelledPage], gazetteer: Gazetteer
) -> tuple[Logistic, Logistic | None]:
    """`subject` and `topic`. There is no `topic` unless some other pages are about someone."""
    cases = [case for case in _cases(pages, gazetteer) if case.page.named]
    lives = [case for case in cases if case.is_biography]
    if len({case.is_theirs for case in lives}) < 2:
        raise InputError("Training needs biographies with a subject, that also name other people.")
    subject = Logistic.fit(
        [case.page.evidence for case in lives],
        [case.is_theirs for case in lives],
        [CASE_WEIGHT * (1.0 if case.is_theirs else STRANGER_WEIGHT) for case in lives],
    )
    if len({case.is_theirs for case in cases if not case.is_biography}) < 2:
        return subject, None
    return subject, Logistic.fit(
        [case.page.evidence | genre_signs(case.page) for case in cases],
        [case.is_theirs for case in cases],
        [BIOGRAPHY_WEIGHT if case.is_biography else 1.0 for case in cases],
    )


def strangers(page: LabelledPage, given_names: frozenset[str]) -> list[str]:
    """Other people whom a page names in full."""
    subject, text = name_of(page.subject or page.title), page.text[:HEAD_CHARACTERS]
    named = {
        mention.name: text[mention.start : mention.end]
        for mention in mentions(text)
        if len(mention.name) in (2, 3) and mention.name[0] in given_names
    }
    return [
        written
        for name, written in named.items()
        if not is_about(subject, name) and not is_about(name, subject)
    ]


def _cases(pages: Sequence[LabelledPage], gazetteer: Gazetteer) -> Iterator[_Case]:
    """A page's own subject against the first other person, a relative, and one at random."""
    rng = random.Random(0)
    others = [page for page in pages if not page.biography]
    chosen = [pages[number] for number in spread(pages, PAGES_A_SOURCE)]
    sizes = Counter(page.group for page in chosen)
    # A small source's lives are shown again, under other titles.
    again = [p for p in chosen if p.biography and 2 * sizes[p.group] <= PAGES_A_SOURCE]
    for page in chosen + again + again:
        own = page.subject or (page.title if page.biography else "")
        named = strangers(page, gazetteer.given_names)
        kin = [n for n in named if surname_of(name_of(n)) == surname_of(name_of(own))]
        asked = [*named[:1], *kin[:1], *rng.sample(named, min(1, len(named)))]
        title, text = page.title, page.text[:HEAD_CHARACTERS]
        if page.biography:
            if rng.random() < 0.6:
                title = headline(own, rng.choice(asked or ["Others"]), rng)
            if (chance := rng.random()) < 0.25:
                text = restyled(page, rng.choice(others).text, rng)
            elif chance < 0.5:
                text = shortened(text, 400)
        elif page.about is None:
            # Nobody has said whether it is about its subject, or those in its title.
            own = ""
            asked = [n for n in asked if surname_of(name_of(n)) not in name_of(title)]
        for name in filter(None, dict.fromkeys((own, *asked))):
            is_theirs = name == own and (page.biography or bool(page.about))
            yield _Case(abstract_page(title, text, name, gazetteer), page.biography, is_theirs)

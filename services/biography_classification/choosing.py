"""Which of the classified pages to answer from, and in what order."""

import math

from services.biography_classification.abstraction import NAME, ROLE
from services.biography_classification.classifier import Verdict
from services.biography_classification.namesakes import group_by_person
from services.biography_classification.naming import count_he_and_she
from services.biography_classification.pages import HEAD_CHARACTERS
from shared.contracts.excerpts import Page
from shared.documents.inline_marks import without_marks
from shared.language.people.names import is_full_mention, mentions, name_of
from shared.language.sentences import HEADING
from shared.language.terms import content_terms, stems, words

# A page that is no biography is used if it is this surely about the person...
PLAINLY_ABOUT = 0.8
# ...and gives their role beside their name, or is at least this much like a life.
SOMEWHAT_A_LIFE = 0.1
ROLE_BEFORE, ROLE_AFTER = 1, 5
# A page is about a man if it has this many times as many "he" as "she", and the reverse.
SURE_OF_SEX = 3

Judged = tuple[Page, Verdict]


def title_of(page: Page, target: str) -> str:
    """A part of a document goes by its heading, or by the name with which it opens."""
    first = without_marks(page.sentence_texts()[0].lstrip("# ")) if page.sentences else ""
    if HEADING.match(page.text) or [first] == page.section[-1:]:
        return first
    named = (m for m in mentions(first)[:2] if is_full_mention(name_of(target), m.name))
    mention = next(named, None) if page.start else None
    return first[mention.start : mention.end] if mention else page.title


def is_of_the_other_sex(question: str, page: Page) -> bool:
    """The target is a name without its title, but "Mrs. Pym" is not the Pym who is called "he"."""
    asked = set(words(question))
    is_a_woman = bool(asked & {"mrs", "ms", "miss", "dame", "madame"})
    if not (is_a_woman or asked & {"mr", "sir"}):
        return False
    he, she = count_he_and_she(page.text[:HEAD_CHARACTERS])
    return he > SURE_OF_SEX * she if is_a_woman else she > SURE_OF_SEX * he


def pages_by_person(judged: list[Judged], target: str, topic: str | None) -> list[list[Page]]:
    """The likeliest person first. Each one's biographies come before other pages about them.

    Two news items on one person may share few words. So a page that matches nobody's is left out,
    and makes a namesake only if it is something like a life.
    """
    terms = set(content_terms(topic or "")).difference(stems(target))
    usable = [(p, v) for p, v in judged if v.accepted or _is_plainly_about(v)]
    usable.sort(key=lambda pair: _merit(pair[0], pair[1], target, terms), reverse=True)
    ranked: list[Page] = []
    for page, _ in usable:
        if not any(_overlap(page, better) for better in ranked):
            ranked.append(page)
    lives = [page for page, verdict in usable if verdict.accepted]
    people = [
        sorted(pages, key=lambda page: page not in lives)
        for pages in group_by_person(ranked, name_of(target))
    ]
    like_lives = [page for page, verdict in usable if verdict.is_biography >= SOMEWHAT_A_LIFE]
    return people[:1] + [pages for pages in people[1:] if pages[0] in like_lives]


def _is_plainly_about(verdict: Verdict) -> bool:
    if verdict.is_about < PLAINLY_ABOUT or verdict.is_subject < 0.5:
        return False
    tokens = verdict.abstracted.tokens
    names = (at for at, token in enumerate(tokens) if token == NAME)
    has_role = any(ROLE in tokens[max(0, at - ROLE_BEFORE) : at + 1 + ROLE_AFTER] for at in names)
    return verdict.is_biography >= SOMEWHAT_A_LIFE or (has_role and not verdict.abstracted.narrated)


def _merit(page: Page, verdict: Verdict, target: str, topic: set[str]) -> float:
    """Most weight goes to the topic, then to being a biography, and less to title and length."""
    on_topic = len(topic.intersection(stems(page.text))) / len(topic) if topic else 0.0
    titled = set(words(title_of(page, target).partition(" (")[0])) == set(words(target))
    fullness = math.log(min(len(page.text), 10_000) + 1) / 8
    return (
        4 * on_topic
        + 2 * verdict.accepted
        + 0.5 * titled
        + verdict.is_biography * verdict.is_subject
        + fullness
        + min(page.score, 0)
    )


def _overlap(a: Page, b: Page) -> bool:
    """A document and a section of it may both be candidates."""
    return a.document_id == b.document_id and (
        max(a.start, b.start) < min(a.start + len(a.text), b.start + len(b.text))
    )

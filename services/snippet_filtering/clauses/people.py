"""The clauses of a biography that are about its subject."""

from collections.abc import Iterator

from services.snippet_filtering.clauses.clutter import wording_of
from services.snippet_filtering.clauses.cutting import cut_clauses
from services.snippet_filtering.clauses.prose import end_of_lead, prose_paragraphs
from services.snippet_filtering.clauses.roles import Subject, tells_of_a_relative
from shared.contracts.excerpts import Clause, Page, Standing
from shared.language.people.names import Name, is_full_mention, name_of
from shared.language.terms import words

# On a page this short under the person's name, as in a list of staff, every line is about them.
PROFILE_CHARACTERS = 700


def clauses_about(asked: Name, page: Page) -> Iterator[Clause]:
    """In the page's order. After someone else has acted, "he" and "she" are taken to be them."""
    paragraphs = list(prose_paragraphs(page))
    if not paragraphs:
        return
    subject = Subject.of(asked, page, wording_of(page, paragraphs[0][0]))
    lead, is_a_profile = end_of_lead(page.text, paragraphs), _is_a_profile(asked, page)
    # Until the title or the text has named the person, "he" and "she" are someone else.
    met_at = 0 if subject.is_the_author else _first_named(asked, page)
    place, paragraph, in_focus, sentence = 0, 0, True, ""
    for sentences in paragraphs:
        # A new paragraph returns to the subject, unless a relative's story is still being told.
        before, in_focus = place, in_focus or not tells_of_a_relative(sentence)
        for span in sentences:
            sentence = wording_of(page, span)
            if place and subject.has_another_narrator(sentence):
                return
            role = subject.role_in(sentence)
            # A summary stays on its subject without always naming them.
            is_implied = is_a_profile or (
                bool(subject.opening) and span[0] < lead and place > before
            )
            goes_on = (in_focus or subject.is_the_author) and (role.is_referred_to or is_implied)
            is_met = place > 0 or span[0] >= met_at
            is_anothers = role.is_outdone or subject.is_anothers(sentence)
            if role.is_named or (is_met and goes_on and not is_anothers):
                standing = Standing(
                    place, paragraph, role.in_full, role.acts, role.is_defined, span[0] < lead
                )
                for clause in cut_clauses(page, span, standing):
                    place += 1
                    yield clause
            is_taken = role.is_outdone and not subject.is_of_other_sex(sentence)
            in_focus = not is_taken and (in_focus or role.is_named)
        paragraph += place > before


def _first_named(asked: Name, page: Page) -> int:
    """Any word of the name will do, and in a heading or a fact box too."""
    if not set(asked).isdisjoint(words(page.path)):
        return 0
    naming = (s for s, e in page.sentences if not set(asked).isdisjoint(words(page.text[s:e])))
    return next(naming, 0)


def _is_a_profile(asked: Name, page: Page) -> bool:
    heading = name_of(page.text.partition("\n")[0])
    is_headed = len(heading) <= len(asked) + 4 and is_full_mention(asked, heading)
    return is_headed and len(page.text) <= PROFILE_CHARACTERS

"""A short life: who they were, what they are known for, then the rest in order of time."""

import re

from services.answer_assembly.definitions.clause_scoring import ClauseTerms, Salience
from services.answer_assembly.definitions.milestones import mark_milestones
from services.answer_assembly.definitions.selection import Material, fitted_to, select
from shared.contracts.excerpts import Clause
from shared.language.people.life_spans import YEAR, life_span

IDENTITY_WITHIN = 12

_IS_ONE = re.compile(r" (?:was|is|had become|became) (?:an?|the|one of) ")


def compose_life(found: list[Clause], weights: dict[str, float], room: int) -> list[Clause]:
    """The clauses are in the order of their pages, the best page first."""
    life = material_for_life(found, room)
    chosen = select(life, weights, room)
    return [clause.source for clause in [life.opener, *_in_order(chosen, life)]]


def material_for_life(found: list[Clause], room: int) -> Material:
    clauses = [ClauseTerms.of(clause) for clause in found]
    identity = _identity(clauses)
    span = life_span(identity.text)
    died = f"{span.died:04}" if span else ""
    # A clause whose years are all after the death is left out.
    others = [
        clause.wordings()
        for clause in clauses
        if clause is not identity and min(YEAR.findall(clause.text), default="") <= (died or "9999")
    ]
    opener = fitted_to(identity, room // 2)
    mark_milestones(others, opener, died)
    return Material(opener, others, Salience.of(clauses))


def _identity(clauses: list[ClauseTerms]) -> ClauseTerms:
    """An early clause that names the person and says what they were."""
    early = [c for c in clauses if c.source.standing.place < IDENTITY_WITHIN]

    def merit(clause: ClauseTerms) -> float:
        where = clause.source.standing
        is_so = where.acts and bool(_IS_ONE.search(clause.text))
        says_who = 2.5 if where.defines or (where.named and is_so) else 1.5 * is_so
        has_dates = where.named and life_span(clause.text[:400]) is not None
        is_quoted = clause.text.startswith(("'", '"', "“"))
        return says_who + has_dates + where.named + where.acts - is_quoted - where.place / 8

    best = max(early or clauses, key=merit)
    # The best page's own opening will do, unless another's is plainly better.
    own = [c for c in early if c.source.document_id == clauses[0].source.document_id]
    return next((c for c in own if merit(c) >= merit(best) - 0.5), best)


def _in_order(chosen: list[ClauseTerms], life: Material) -> list[ClauseTerms]:
    """What they are known for and the opening summary, then birth, then by year, then death.

    A clause without a year takes that of the last one before it in its page.
    """
    keys = {}
    year, page, first = "", None, life.opener.source
    for position, wordings in enumerate(life.others):
        source = wordings[0].source
        if source.document_id != page:
            year, page = "", source.document_id
        summarises = (
            page == first.document_id and source.standing.paragraph <= first.standing.paragraph
        )
        year = "" if summarises else next(iter(YEAR.findall(wordings[0].text)), year)
        for clause in wordings:
            keys[clause] = _rank(clause, summarises), year, position
    return sorted(chosen, key=keys.__getitem__)


def _rank(clause: ClauseTerms, summarises: bool) -> int:
    if "death" in clause.milestones:
        return 4
    if summarises:
        return 0
    return 1 if "fame" in clause.milestones else 2 if "birth" in clause.milestones else 3

"""A short life from one person's biographies: who they were, then the rest in order of time."""

import re

from services.answer_assembly.definitions.clause_scoring import ClauseScorer, ClauseTerms
from shared.contracts.excerpts import Clause
from shared.language.people.life_spans import YEAR, life_span

# Gain is weighed against length to this power. At 1, scraps would win.
LENGTH_POWER = 0.7
# Each snippet costs the reader about this many characters' worth of attention.
SNIPPET_OVERHEAD = 60
# A clause with less than this share of new terms repeats what has been said.
MIN_NEW_SHARE = 0.5
# The first of each is wanted in any life, however little a summary would make of its words.
MILESTONE_GAIN = 3.0
# A biography's first paragraph is its author's own choice of what matters.
SUMMARY_GAIN = 1.0
_MILESTONES = {
    "birth": re.compile(
        r"\b(?:[Bb]orn|b\.)(?:[^()]|\([^()]*\)){0,110}? (?:in|at|near) [^A-Z]{0,25}[A-Z]"
    ),
    "fame": re.compile(r"\b(?:known|remembered|famous|noted|renowned) (?:\w+ )?for\b"),
    "marriage": re.compile(
        r"\b(?:married|m\.|[Hh]is wife,?|[Hh]er husband,?) (?:[a-z]+ ){0,3}[A-Z]"
    ),
    "death": re.compile(
        r"(?<!father )(?<!mother )(?<!wife )(?<!husband )(?<!who )(?<!son )(?<!brother )"
        r"\b(?:[Dd]ied|d\.|was (?:killed|assassinated|executed)) "
        r"(?:\w+,? ){0,6}?(?:in|at|on|of|from) "
    ),
}
_SAYS_WHO = re.compile(
    r"\b(?:was|is|became) (?:an?|the|one|[A-Z])|\d\)|, [Aa]n? |\bwho (?:has )?died"
)
IDENTITY_WITHIN = 12


def compose_life(found: list[Clause], scorer: ClauseScorer, room: int) -> list[Clause]:
    """The clauses are in the order of their pages, the best page first."""
    clauses = [ClauseTerms.of(clause) for clause in found]
    identity = _identity(clauses)
    chosen, said = [identity], set(identity.terms)
    room -= len(identity.text)
    milestones = _milestones(clauses, identity)
    bonus = {
        clause: MILESTONE_GAIN * (clause in milestones.values())
        + SUMMARY_GAIN * (not clause.source.standing.paragraph)
        for clause in clauses
    }
    gains = {clause: scorer.gain(clause, said) for clause in clauses}
    # What happened later to someone's memory is not their life.
    died = _year_of_death(identity) or "9999"
    waiting = [
        clause
        for clause in clauses
        if clause is not identity and min(YEAR.findall(clause.text), default="") <= died
    ]
    while waiting := [
        c for c in waiting if len(c.text) <= room and _adds_enough(c, said, milestones)
    ]:
        best = max(
            waiting,
            key=lambda c: (gains[c] + bonus[c]) / (len(c.text) + SNIPPET_OVERHEAD) ** LENGTH_POWER,
        )
        chosen.append(best)
        room -= len(best.text)
        news = best.terms - said
        said |= news
        waiting = [clause for clause in waiting if clause is not best]
        gains.update((c, scorer.gain(c, said)) for c in waiting if not news.isdisjoint(c.terms))
    return [
        clause.source
        for clause in [identity, *_in_order(chosen[1:], clauses, identity, milestones)]
    ]


def _identity(clauses: list[ClauseTerms]) -> ClauseTerms:
    """An early clause that names the person and says what they were."""
    early = [c for c in clauses if c.source.standing.place < IDENTITY_WITHIN]

    def merit(clause: ClauseTerms) -> float:
        where = clause.source.standing
        opens_page = where.named and not where.place
        return 2 * bool(opens_page or _SAYS_WHO.search(clause.text)) + 1.5 * where.named

    return max(early or clauses, key=merit)


def _year_of_death(identity: ClauseTerms) -> str | None:
    span = life_span(identity.text)
    return f"{span.died:04}" if span else None


def _milestones(clauses: list[ClauseTerms], identity: ClauseTerms) -> dict[str, ClauseTerms]:
    """The first of each kind. A death may be another's, so it is the last that fits the dates."""
    found, died = {}, _year_of_death(identity)
    for name, pattern in _MILESTONES.items():
        telling = [clause for clause in clauses if pattern.search(clause.text)]
        if name == "death":
            years = {clause: YEAR.findall(clause.text) for clause in reversed(telling)}
            telling = [c for c in years if not died or not years[c] or died in years[c]]
            telling.sort(key=lambda clause: max(years[clause], default=""), reverse=True)
        if telling and identity not in telling:
            found[name] = telling[0]
    return found


def _adds_enough(clause: ClauseTerms, said: set[str], milestones: dict[str, ClauseTerms]) -> bool:
    new = clause.terms - said
    if clause in milestones.values():
        return any(term not in ("born", "die", "marri") for term in new)
    return len(new) >= max(1, MIN_NEW_SHARE * len(clause.terms))


def _in_order(
    chosen: list[ClauseTerms],
    clauses: list[ClauseTerms],
    identity: ClauseTerms,
    milestones: dict[str, ClauseTerms],
) -> list[ClauseTerms]:
    """The opening summary's own clauses, then birth, then by year, then death.

    A clause without a year takes that of the last one before it in its page.
    """
    keys = {}
    year, page = "", None
    for position, clause in enumerate(clauses):
        if clause.source.document_id != page:
            year, page = "", clause.source.document_id
        summarises = page == identity.source.document_id and not clause.source.standing.paragraph
        year = "" if summarises else next(iter(YEAR.findall(clause.text)), year)
        rank = 0 if summarises else 1 if clause is milestones.get("birth") else 2
        keys[clause] = (3 if clause is milestones.get("death") else rank, year, position)
    return sorted(chosen, key=lambda clause: keys[clause])

"""A short life from one person's biographies: who they were, then the rest in order of time."""

import re

from services.answer_assembly.definitions.clause_scoring import Clause, Worth
from shared.contracts.job import Snippet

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
_YEAR = re.compile(r"\b(?:1\d{3}|20\d\d)\b")
_LIFE_SPAN = re.compile(r"\d{4}[^()\d]{0,40}[-–—][^()]*?(\d{4})[^()\d]*\)")
IDENTITY_WITHIN = 12


def compose_life(snippets: list[Snippet], worth: Worth, room: int) -> list[Snippet]:
    """`snippets` are clauses in the order of their pages, the best page first."""
    clauses = [Clause.of(snippet) for snippet in snippets]
    identity = _identity(clauses)
    chosen, said = [identity], set(identity.terms)
    room -= len(identity.text)
    milestones = _milestones(clauses, identity)
    bonus = {
        clause: MILESTONE_GAIN * (clause in milestones.values())
        + SUMMARY_GAIN * (not clause.snippet.features.get("paragraph"))
        for clause in clauses
    }
    gains = {clause: worth.gain(clause, said) for clause in clauses}
    # What happened later to someone's memory is not their life.
    died = _year_of_death(identity) or "9999"
    waiting = [
        clause
        for clause in clauses
        if clause is not identity and min(_YEAR.findall(clause.text), default="") <= died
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
        gains.update((c, worth.gain(c, said)) for c in waiting if not news.isdisjoint(c.terms))
    return [
        clause.snippet
        for clause in [identity, *_in_order(chosen[1:], clauses, identity, milestones)]
    ]


def _identity(clauses: list[Clause]) -> Clause:
    """An early clause that names the person and says what they were."""
    early = [c for c in clauses if c.snippet.features.get("place", 0) < IDENTITY_WITHIN]

    def merit(clause: Clause) -> float:
        where = clause.snippet.features
        opens_page = where.get("named") and not where.get("place")
        return 2 * bool(opens_page or _SAYS_WHO.search(clause.text)) + 1.5 * where.get("named", 0)

    return max(early or clauses, key=merit)


def _year_of_death(identity: Clause) -> str | None:
    span = _LIFE_SPAN.search(identity.text)
    return span[1] if span else None


def _milestones(clauses: list[Clause], identity: Clause) -> dict[str, Clause]:
    """The first of each kind. A death may be another's, so it is the last that fits the dates."""
    found, died = {}, _year_of_death(identity)
    for name, pattern in _MILESTONES.items():
        telling = [clause for clause in clauses if pattern.search(clause.text)]
        if name == "death":
            years = {clause: _YEAR.findall(clause.text) for clause in reversed(telling)}
            telling = [c for c in years if not died or not years[c] or died in years[c]]
            telling.sort(key=lambda clause: max(years[clause], default=""), reverse=True)
        if telling and identity not in telling:
            found[name] = telling[0]
    return found


def _adds_enough(clause: Clause, said: set[str], milestones: dict[str, Clause]) -> bool:
    new = clause.terms - said
    if clause in milestones.values():
        return any(term not in ("born", "die", "marri") for term in new)
    return len(new) >= max(1, MIN_NEW_SHARE * len(clause.terms))


def _in_order(
    chosen: list[Clause], clauses: list[Clause], identity: Clause, milestones: dict[str, Clause]
) -> list[Clause]:
    """The opening summary's own clauses, then birth, then by year, then death.

    A clause without a year takes that of the last one before it in its page.
    """
    keys = {}
    year, page = "", None
    for position, clause in enumerate(clauses):
        if clause.snippet.document_id != page:
            year, page = "", clause.snippet.document_id
        summarises = page == identity.snippet.document_id and not clause.snippet.features.get(
            "paragraph"
        )
        year = "" if summarises else next(iter(_YEAR.findall(clause.text)), year)
        rank = 0 if summarises else 1 if clause is milestones.get("birth") else 2
        keys[clause] = (3 if clause is milestones.get("death") else rank, year, position)
    return sorted(chosen, key=lambda clause: keys[clause])

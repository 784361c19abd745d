"""Filling the room of a definition with the clauses that gain most for their length."""

import heapq
import re
from collections.abc import Set
from dataclasses import dataclass

from services.answer_assembly.definitions.clause_scoring import ClauseTerms, Salience, gain

# Gain is weighed against length to this power. At 1, scraps would win.
LENGTH_POWER = 0.8
# Each quote costs the reader about this many characters' worth of attention.
QUOTE_OVERHEAD = 60
# A clause with less than this share of new terms repeats what has been said.
MIN_NEW_SHARE = 0.4
# What is left of the gain of a clause that cannot be understood without the one before it.
OUT_OF_CONTEXT = 0.4
# Of one past the lead that is mainly about something else.
SIDE_REMARK = 0.6
# Of one that has a dictionary's abbreviations, or that begins in the middle of its sentence.
ROUGH = 0.75
# The author's own summary reads better than sentences from all over the page.
IN_LEAD = 1.5
# A life is expected to tell of these, whatever else is more particular to the person.
EXPECTED = ("birth", "marriage", "death")
EXPECTED_GAIN = 1.0
# While there is room, anything new is worth a little.
MIN_GAIN = 0.02
# With less room than this, only a scrap would fit.
MIN_ROOM = 30

_THING_PRONOUNS = ("It ", "Its ", "They ", "Their ")
_ROUGH = re.compile(r" [a-z]{1,3}\.(?: [a-z\d]|$)|\b[A-Z]\. [a-z]|^[a-z]")
_LEANS_BACK = re.compile(
    r"^(?:[^,]{1,40}, )?(?:[Tt]h(?:is|ese|ose|at|ere(?! (?:is|are|was|were))|e (?:two|pair|latter))"
    r"|[Ss]uch|Here|Another|Other|Instead|Both|Thereafter|For (?:example|instance))\b"
    r"|\b(?:[Tt]h(?:at|is|e same|e following|e next)|[Aa]) (?:year|month|day|time)\b(?! (?:of|in))"
    r"|\b(?:years?|months?|weeks?|days?) (?:later|earlier)\b"
    r"|\bth(?:is|ese)\b(?! day| century)|^\w+ there,|, for (?:example|instance),"
)


@dataclass(frozen=True)
class Material:
    """The clause to open with, and the wordings of each of the others."""

    opener: ClauseTerms
    others: list[list[ClauseTerms]]
    salience: Salience


def fitted_to(whole: ClauseTerms, room: int) -> ClauseTerms:
    """Its longest beginning that fits the room or, if none does, its shortest."""
    beginnings = [c for c in whole.wordings() if c.source.span[0] == whole.source.span[0]]
    fitting = [clause for clause in beginnings if len(clause.text) <= room]
    return max(fitting or [min(beginnings, key=_length)], key=_length)


def _length(clause: ClauseTerms) -> int:
    return len(clause.text)


def select(material: Material, weights: dict[str, float], room: int) -> list[ClauseTerms]:
    """What to say after the opener: at most one of each clause's wordings.

    A gain only falls as more is said, so just the best one so far needs to be worked out again.
    """
    opener, waiting, salience = material.opener, material.others, material.salience
    said, chosen = set(opener.terms), [opener]
    room -= len(opener.text)

    def merit(clause: ClauseTerms) -> float:
        worth = max(MIN_GAIN, gain(weights, clause.features(said, salience)))
        worth += EXPECTED_GAIN * any(event in EXPECTED for event in clause.milestones)
        if is_out_of_context(clause, chosen):
            worth *= OUT_OF_CONTEXT
        where = clause.source.standing
        if where.in_lead:
            worth *= IN_LEAD
        elif not (where.acts or clause.milestones):
            worth *= SIDE_REMARK
        if _ROUGH.search(clause.text):
            worth *= ROUGH
        cost = len(clause.text) + QUOTE_OVERHEAD * len(clause.source.pieces)
        return float(worth / cost**LENGTH_POWER)

    queue = [(-merit(c), i, j) for i, each in enumerate(waiting) for j, c in enumerate(each)]
    heapq.heapify(queue)
    used: set[int] = set()
    while queue and room >= MIN_ROOM:
        before, i, j = heapq.heappop(queue)
        clause = waiting[i][j]
        if i in used or len(clause.text) > room or not adds_enough(clause, said):
            continue
        if (entry := (-merit(clause), i, j))[0] > before:
            heapq.heappush(queue, entry)
            continue
        chosen.append(clause)
        used.add(i)
        said |= clause.terms
        room -= len(clause.text)
    return chosen[1:]


def is_out_of_context(clause: ClauseTerms, chosen: list[ClauseTerms]) -> bool:
    """Whether it refers to the clause before it, which is not quoted."""
    is_of_another = clause.text.startswith(_THING_PRONOUNS) and not clause.source.standing.acts
    leans_back = is_of_another or bool(_LEANS_BACK.search(clause.text))
    return leans_back and not any(_follows(clause, other) for other in chosen)


def _follows(clause: ClauseTerms, other: ClauseTerms) -> bool:
    a, b = clause.source, other.source
    return a.document_id == b.document_id and a.standing.place == b.standing.place + 1


def adds_enough(clause: ClauseTerms, said: set[str]) -> bool:
    if clause.milestones:
        return any(term not in ("born", "die", "marri") for term in clause.terms - said)
    return has_enough_new(clause.terms, said)


def has_enough_new(terms: Set[str], said: set[str]) -> bool:
    return len(terms - said) >= max(1, MIN_NEW_SHARE * len(terms))

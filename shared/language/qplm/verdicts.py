"""How an event of a passage bears on what a question takes for granted.

The parser errs, so only positive evidence makes a clash. What cannot be told is "unclear".
"""

from collections.abc import Iterable, Iterator
from typing import Literal

from shared.contracts.blocks import Span
from shared.contracts.relations import Claim, Party, Role
from shared.language.qplm.events import Event, Filler
from shared.language.qplm.verbs import TWO_WAY
from shared.language.references.sorts import TITLES
from shared.language.terms import stem

# For "When did Bo hire Ana?", these are "Bo hired Ana", "Ana hired Bo", "Bo never hired Ana" and
# "Bo planned to hire Ana". "Affirmed" is "Bo hired Ana" for "Whom did Bo not hire?".
Verdict = Literal["supports", "swapped", "denied", "unreal", "affirmed", "unclear"]
CLASHES: frozenset[Verdict] = frozenset({"swapped", "denied", "unreal", "affirmed"})

OPPOSITE: dict[Role, Role] = {"agent": "patient", "patient": "agent"}
_TITLES = frozenset(map(stem, TITLES))


def verdict_on(claim: Claim, event: Event) -> Verdict:
    if swapped_fillers(claim, event):
        return "swapped"
    fits = [_fit(party, event.fillers[role]) for role, party in parties(claim)]
    if False in fits:
        return "unclear"
    is_own_verb = event.verb == claim.verb
    if claim.is_negated:
        if event.factuality == "stated":
            return "affirmed" if claim.asked and is_own_verb and all(fits) else "unclear"
    elif event.factuality == "denied":
        return "denied"
    elif event.factuality == "unreal" and claim.is_fact:
        return "unreal"
    return "supports" if any(fits) or not fits else "unclear"


def parties(claim: Claim) -> Iterator[tuple[Role, Party]]:
    if claim.agent:
        yield "agent", claim.agent
    if claim.patient:
        yield "patient", claim.patient


def is_whole(claim: Claim, event: Event) -> bool:
    """Whether the event has every party of the claim in its role, and the claim has one."""
    fits = [_fit(party, event.fillers[role]) for role, party in parties(claim)]
    return bool(fits) and all(fits)


def swapped_fillers(claim: Claim, event: Event) -> list[Filler]:
    """Those of the question's own parties that the event has on the other side."""
    known = list(parties(claim))
    if claim.verb in TWO_WAY or not event.is_transitive or not (claim.asked or len(known) == 2):
        return []
    found = []
    for role, party in known:
        own = _best(party, event.fillers[role])
        others = [f for f in event.fillers[OPPOSITE[role]] if likeness(party, f) > own]
        # In "Ford founded the company", the company may well be Ford.
        is_vague = any(f.is_open and f.terms for f in event.fillers[role])
        if own and not others and any(f.named for f in event.fillers[role]):
            return []
        found += [f for f in others if not (f.is_open or is_vague)]
    # "Who brought a case against Bo?" is not answered by "Bo brought a case".
    for filler in event.fillers[claim.asked] if claim.asked and not found else ():
        if filler.named and any(set(other.terms) == filler.terms for other in claim.others):
            found.append(filler)
    return found


def has_wrong_role(claim: Claim, event: Event, answer: Span) -> bool:
    """Whether an answer is the event's agent where the question asks for another, or the reverse."""
    if claim.verb in TWO_WAY or not event.is_transitive:
        return False
    held = {role for role, fillers in event.fillers.items() for f in fillers if is_at(f, answer)}
    if held == {"agent"}:
        is_another = claim.agent and not _best(claim.agent, event.fillers["agent"])
        return bool(is_another) and claim.asked != "agent"
    return held == {"patient"} and claim.asked == "agent" and bool(event.fillers["agent"])


def is_at(filler: Filler, answer: Span) -> bool:
    """Whether an answer is the filler, by its name or its whole phrase."""
    start, end = filler.name or filler.span
    shared = min(end, answer[1]) - max(start, answer[0])
    return 2 * shared > max(answer[1] - answer[0], 0 if filler.name else end - start)


def likeness(party: Party, filler: Filler) -> int:
    """How many terms they share, if they may be the same. Mary Smith is not John Smith."""
    shared = filler.terms.intersection(party.terms)
    if party.head not in shared and not (filler.head in shared and filler.head in filler.named):
        return 0
    own, others = set(party.terms) - shared - _TITLES, filler.named - shared - _TITLES
    return 0 if own and others and len(shared) == 1 else len(shared)


def _best(party: Party, fillers: Iterable[Filler]) -> int:
    return max((likeness(party, filler) for filler in fillers), default=0)


def _fit(party: Party, fillers: list[Filler]) -> bool | None:
    """Whether the party has the role. None if the text leaves that open."""
    if _best(party, fillers):
        return True
    return None if not fillers or any(filler.is_open for filler in fillers) else False

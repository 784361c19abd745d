"""How an event of a passage bears on what a question takes for granted.

The parser errs, so only positive evidence makes a clash. What cannot be told is "unclear".
"""

from collections.abc import Collection, Iterable
from typing import Literal

from shared.contracts.blocks import Span
from shared.contracts.relations import Claim, Party, Role
from shared.language.qplm.events import Event
from shared.language.qplm.fillers import Filler
from shared.language.qplm.verbs import MUTUAL, TWO_WAY

# For "When did Bo hire Ana?", these are "Bo hired Ana", "Ana hired Bo", "Bo never hired Ana" and
# "Bo planned to hire Ana". "Affirmed" is "Bo hired Ana" for "Whom did Bo not hire?", and "another"
# is "She hired Ana".
Verdict = Literal["supports", "swapped", "denied", "unreal", "affirmed", "another", "unclear"]

_OPPOSITE: dict[Role, Role] = {"agent": "patient", "patient": "agent"}


def verdict_on(claim: Claim, event: Event) -> Verdict:
    if swapped_fillers(claim, event):
        return "swapped"
    fits = fits_of(claim, event)
    if False in fits:
        return "unclear"
    if claim.is_negated:
        if event.factuality == "stated":
            is_same = claim.asked and event.verb == claim.verb and all(fits)
            return "affirmed" if is_same else "unclear"
    elif event.factuality == "denied":
        return "denied"
    elif event.factuality == "unreal" and claim.is_fact:
        return "unreal"
    return "supports" if any(fits) or not fits else "unclear"


def fits_of(claim: Claim, event: Event) -> list[bool | None]:
    """Whether each party of the claim has its role, the agent first. None if that is left open."""
    return [_fit(party, event.fillers[role], role) for role, party in claim.parties]


def swapped_fillers(claim: Claim, event: Event) -> list[Filler]:
    """Those of the question's own parties that the event has on the other side."""
    if not _has_sides(claim, event) or not (claim.asked or len(claim.parties) == 2):
        return []
    found = []
    for role, party in claim.parties:
        # In "he taught Dante", he is not Dante, whatever he was resolved to.
        own = _best(party, (f for f in event.fillers[role] if f.name or not f.reference))
        opposite = [f for f in event.fillers[_OPPOSITE[role]] if f.is_surely(party)]
        # In "Ford founded the company", the company may well be Ford.
        if not any(f.is_described and (f.is_open or f.reference) for f in event.fillers[role]):
            found += [f for f in opposite if f.likeness(party) > own]
    if found or claim.asked != "agent":
        return found
    # "Who brought a case against Bo?" is not answered by "Bo brought a case".
    doers = (filler for filler in event.fillers["agent"] if filler.named)
    return [f for f in doers if any(f.named == set(other.terms) for other in claim.others)]


def is_against(claim: Claim, event: Event, verdict: Verdict, answer: Span) -> bool:
    """Whether the event speaks against an answer from its own sentence."""
    if verdict in ("swapped", "another") or has_wrong_role(claim, event, answer):
        return True
    is_filler = any(filler.is_at(answer) for filler in _asked_fillers(claim, event))
    # In "He did not go to Yale, but went to Brown" only the first clause is denied.
    is_within = event.clause[0] <= answer[0] < event.clause[1]
    if verdict == "affirmed":
        return is_filler
    return verdict in ("denied", "unreal") and (is_filler or is_within)


def rules_out(claim: Claim, event: Event, verdict: Verdict, asked: Collection[str]) -> bool:
    """Whether the event speaks against any answer at all. `asked` are the question's terms."""
    if verdict == "swapped":
        # Of a named party, the text has then said who did what. Of "the server" it has not.
        # What a program "starts" or "uses" is too various for that, unless both have names.
        has_names = all(any(f.named for f in each) for each in event.fillers.values())
        swapped = swapped_fillers(claim, event) or event.fillers["agent"]
        return has_names or (claim.is_fact and any(filler.named for filler in swapped))
    if verdict not in ("denied", "unreal") or not claim.is_fact:
        return False
    # "An attempt to found a colony" does not say whose.
    if verdict == "unreal" and not (claim.parties and event.fillers[claim.parties[0][0]]):
        return False
    # "Ana did not win" and "It did not close in 2011" leave room for another who, or when.
    is_limited = any(terms.isdisjoint(asked) for terms in event.settings)
    return not is_limited and all(f.is_indefinite for f in _asked_fillers(claim, event))


def has_wrong_role(claim: Claim, event: Event, answer: Span) -> bool:
    """Whether an answer is the event's agent though another is asked for, or the reverse."""
    if not _has_sides(claim, event):
        return False
    fillers = event.fillers
    # Whoever it was sold to did not sell it.
    if claim.asked == "agent" and any(
        f.is_counterpart and f.is_at(answer) for f in fillers["patient"]
    ):
        return True
    held = {role for role in fillers for f in fillers[role] if f.is_direct and f.is_at(answer)}
    if held == {"agent"}:
        is_another = claim.agent and not _best(claim.agent, fillers["agent"])
        return bool(is_another) and claim.asked != "agent"
    return held == {"patient"} and claim.asked == "agent" and bool(fillers["agent"])


def _asked_fillers(claim: Claim, event: Event) -> list[Filler]:
    return event.fillers[claim.asked] if claim.asked else []


def _has_sides(claim: Claim, event: Event) -> bool:
    has_by = event.is_passive and bool(event.fillers["agent"])
    return claim.verb not in (MUTUAL if has_by else TWO_WAY) and event.is_transitive


def _best(party: Party, fillers: Iterable[Filler]) -> int:
    return max((filler.likeness(party) for filler in fillers), default=0)


def _fit(party: Party, fillers: list[Filler], role: Role) -> bool | None:
    if _best(party, fillers):
        return True
    # "The striker" may be anyone, and "the campaign of Bo" is as good as Bo.
    may_be = (
        f.is_open
        or (f.is_described and role == "agent")
        or (not f.name and f.within & {*party.terms})
        for f in fillers
    )
    return None if not fillers or any(may_be) else False

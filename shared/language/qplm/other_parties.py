"""Signs that an event which fits a question is somebody else's."""

from collections.abc import Collection

from shared.contracts.excerpts import Passage
from shared.contracts.relations import Claim
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.events import Event
from shared.language.qplm.verbs import TWO_WAY
from shared.language.references.sorts import PRONOUNS
from shared.language.terms import content_terms

# A name within this many characters of a document's start may be its subject's other name.
OPENING_CHARACTERS = 250
# The question's agent is looked for this many tokens to either side of the verb.
NEAR_TOKENS = 10


def is_anothers_deed(claim: Claim, event: Event, parse: Annotation) -> bool:
    """As "Bo's games got him hired by Tern Ltd" is for "Whom did Bo hire?".

    The event has another agent and no object, and the question's agent is named close by.
    """
    party, doers = claim.agent, event.fillers["agent"]
    if not (party and claim.asked == "patient" and event.verb == claim.verb not in TWO_WAY):
        return False
    is_other = all(f.named and f.within.isdisjoint(party.terms) and not f.reference for f in doers)
    if not (doers and is_other) or any(f.is_direct for f in event.fillers["patient"]):
        return False
    verb = parse.starts.index(event.at)
    near = range(max(0, verb - NEAR_TOKENS), min(verb + NEAR_TOKENS, len(parse.starts)))
    return any(parse.terms[i] == party.head and parse.tags[i] == "NNP" for i in near)


def is_of_another_person(
    claim: Claim, event: Event, passage: Passage, beside: Collection[str]
) -> bool:
    """Whether the question has a person's full name where the event has a "he" or "she" who is not.

    `beside` are the terms of the event's sentence and its headings. People have several names, so
    the two must differ in sex, or else the pronoun must mean the page's subject while the passage
    speaks of both.
    """
    if not claim.parties or len(event.fillers[claim.parties[0][0]]) != 1:
        return False
    role, party = claim.parties[0]
    (filler,) = event.fillers[role]
    sex = PRONOUNS.get(passage.text[slice(*filler.span)].lower())
    if not party.sex or sex not in ("man", "woman") or any(t in beside for t in party.terms):
        return False
    if sex != party.sex:
        return True
    opening = max(0, OPENING_CHARACTERS - passage.start)
    is_apart = party.head in content_terms(passage.text[opening:])
    may_be_alias = party.head in content_terms(passage.text[:opening])
    is_subject = not filler.named.isdisjoint(content_terms(passage.path))
    return is_subject and is_apart and not may_be_alias

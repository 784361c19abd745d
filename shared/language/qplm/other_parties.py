"""Signs that an event which fits a question is somebody else's."""

from collections.abc import Collection

from shared.contracts.excerpts import Passage
from shared.contracts.relations import Claim, Party
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.events import Event
from shared.language.qplm.fillers import Filler
from shared.language.qplm.verbs import MUTUAL, TWO_WAY
from shared.language.references.sorts import PRONOUNS
from shared.language.terms import content_terms

# A name within this many characters of a document's start may be its subject's other name.
OPENING_CHARACTERS = 250
# The question's agent is looked for this many tokens to either side of the verb.
NEAR_TOKENS = 10

_UNDERGOING = frozenset({"to", "from", "against", "of", "on", "over"})


def is_anothers_deed(claim: Claim, event: Event, parse: Annotation) -> bool:
    """Whether the event has another agent, and the question's has a lesser place in it.

    So it is for "Whom did Bo hire?" with "Bo's games got him hired by Tern Ltd", and for "What did
    Bo take from Ana?" with "Ana took a boat from Bo".
    """
    party, doers = claim.agent, event.fillers["agent"]
    if not (party and doers and event.verb == claim.verb not in MUTUAL):
        return False
    if any(not f.named or not (f.within | f.terms).isdisjoint(party.terms) for f in doers):
        return False
    verb = parse.starts.index(event.at)
    near = range(max(0, verb - NEAR_TOKENS), min(verb + NEAR_TOKENS, len(parse.starts)))
    named = [i for i in near if parse.terms[i] == party.head and parse.tags[i] == "NNP"]
    if not any(filler.is_direct for filler in event.fillers["patient"]):
        is_sure = claim.asked == "patient" and not any(filler.reference for filler in doers)
        return is_sure and bool(named) and claim.verb not in TWO_WAY
    # What is done for, under or with someone may well be called their deed.
    return any(
        event.clause[0] <= parse.starts[i] < event.clause[1]
        and parse.dependencies[i] == "pobj"
        and parse.word(link := parse.heads[i]) in _UNDERGOING
        and (parse.heads[link] == verb or parse.word(link) != "of")
        for i in named
    )


def is_of_another_person(
    claim: Claim, event: Event, passage: Passage, beside: Collection[str]
) -> bool:
    """Whether the question has a person's full name where the event has a "he" or "she" who is not.

    `beside` are the terms of the event's sentence and its headings. People have several names, so
    the two must differ in sex, or else the pronoun must mean the page's subject while the passage
    speaks of both.
    """
    if not (paired := _first_party(claim, event)):
        return False
    party, filler = paired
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


def is_of_another_thing(
    claim: Claim, event: Event, passage: Passage, said: Collection[str]
) -> bool:
    """Whether only the title has the question's subject, and the event's "it" is something else.

    `said` are the terms of the event's own sentence.
    """
    if not (paired := _first_party(claim, event)):
        return False
    party, filler = paired
    meant, titled = filler.reference, set(content_terms(passage.path))
    if not (meant and meant.is_sure and meant.is_name and meant.cited):
        return False
    is_only_titled = titled.issuperset(party.terms) and not any(t in said for t in party.terms)
    # The sentence that brings in the other name may say that it is one for the same thing.
    is_apart = titled.isdisjoint(content_terms(meant.cited.sentence))
    return is_only_titled and is_apart and passage.text[slice(*filler.span)].lower() == "it"


def _first_party(claim: Claim, event: Event) -> tuple[Party, Filler] | None:
    """The claim's first party, and what has its role in the event, if exactly one thing does."""
    if not claim.parties:
        return None
    role, party = claim.parties[0]
    fillers = event.fillers[role]
    return (party, fillers[0]) if len(fillers) == 1 else None

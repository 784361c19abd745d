"""What a passage says was done, by whom and to whom: its triples, gathered by verb."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from shared.contracts.blocks import Span
from shared.contracts.references import Reference
from shared.contracts.relations import Role
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.factuality import Factuality, factuality, governor_of
from shared.language.qplm.fillers import Filler, filler_at
from shared.language.qplm.labels import FAMILIES
from shared.language.qplm.stance import stance_on

_ROLES: dict[str, Role] = {"Subj": "agent", "Obj": "patient"}

# The tokens in each role.
_Cast = dict[Role, list[int]]


@dataclass(frozen=True)
class Event:
    """`at` is the verb's offset, and `clause` all that it governs, from the start of any clause
    that it completes. `settings` are the terms of each time and place that it is given, unless it
    "never" happened.
    """

    verb: str
    at: int
    clause: Span
    fillers: dict[Role, list[Filler]]
    is_passive: bool
    factuality: Factuality
    settings: list[frozenset[str]]

    @property
    def is_transitive(self) -> bool:
        """Unlike "The mill closed", where the subject is what it happened to."""
        return self.is_passive or any(filler.is_direct for filler in self.fillers["patient"])


def events_of(
    parse: Annotation, verbs: Container[str], references: Sequence[Reference] = ()
) -> list[Event]:
    """`verbs` are terms. A noun counts if it has both parties: "the arrest of Bo by the police"."""
    referring = {reference.end: reference for reference in references}
    found = []
    for at in (at for at, term in enumerate(parse.terms) if term in verbs):
        is_verb = parse.tags[at].startswith("VB")
        is_passive = not is_verb or _is_passive(parse, at)
        cast = _verb_cast(parse, at, is_passive) if is_verb else _noun_cast(parse, at)
        if is_verb or all(cast.values()):
            first, last = parse.phrase(at, avoiding=-1)
            if (governor := _completed_by(parse, at)) is not None:
                # In "In 1984 Bo tried to buy it" the year is that of the attempt.
                first = min(first, parse.phrase(governor, avoiding=-1)[0])
            event = Event(
                verb=parse.terms[at],
                at=parse.starts[at],
                clause=(parse.starts[first], parse.ends[last]),
                fillers={r: [filler_at(parse, i, at, referring) for i in cast[r]] for r in cast},
                is_passive=is_passive,
                factuality=factuality(parse, at),
                settings=_settings(parse, at),
            )
            found.append(event)
    return found


def _completed_by(parse: Annotation, verb: int) -> int | None:
    """The "tried" of "tried to buy", the "denied" of "denied that", and the like."""
    if not stance_on(parse, verb):
        return governor_of(parse, verb)
    head = parse.heads[verb]
    return parse.heads[head] if parse.dependencies[verb] == "pcomp" else head


def _is_passive(parse: Annotation, verb: int) -> bool:
    # "They played by the rules" is active.
    is_active = parse.tags[verb] == "VBD" and parse.dependents(verb, "nsubj")
    if parse.dependents(verb, "auxpass") or (parse.dependents(verb, "agent") and not is_active):
        return True
    is_bare = parse.tags[verb] == "VBN" and not parse.dependents(verb, "aux", "nsubj", "dobj")
    shared = parse.dependencies[verb] == "conj" and parse.dependents(parse.heads[verb], "auxpass")
    return is_bare and bool(shared or _linked(parse, verb, "by"))


def _verb_cast(parse: Annotation, verb: int, is_passive: bool) -> _Cast:
    """By the triples, and by plain grammar where the learned rules depart from that."""
    roles = {
        answer: role
        for label, head, answer in parse.triples
        if head == verb and (role := _ROLES.get(FAMILIES[label]))
    }
    is_participle = parse.dependencies[verb] == "acl"
    if is_participle and not is_passive and parse.tags[verb] != "VBG":
        # The noun above is no subject in "no plans to sell", nor an object if the verb has one.
        roles.pop(parse.heads[verb], None)
    objects = _direct(parse, verb, "dobj") or ([] if is_passive else _next_name(parse, verb))
    objects = [at for at in objects if at in roles or at > verb]
    roles |= dict.fromkeys(objects + _direct(parse, verb, "nsubjpass"), "patient")
    if is_passive:
        doers = [at for at in _linked(parse, verb, "by") if not _is_a_time(parse, at, verb)]
        roles |= dict.fromkeys(doers, "agent")
    elif objects:
        roles |= dict.fromkeys(_direct(parse, verb, "nsubj"), "agent")
    return {role: [at for at in roles if roles[at] == role] for role in _ROLES.values()}


def _noun_cast(parse: Annotation, noun: int) -> _Cast:
    patients = _linked(parse, noun, "of")
    agents = [doer for at in (noun, *patients) for doer in _linked(parse, at, "by")]
    return {"agent": agents, "patient": patients}


def _direct(parse: Annotation, verb: int, dependency: str) -> list[int]:
    """Without "who" and "which": the triples have what those stand for."""
    found = [each for at in parse.dependents(verb, dependency) for each in parse.conjuncts(at)]
    return [at for at in found if not parse.tags[at].startswith(("W", "VB"))]


def _next_name(parse: Annotation, verb: int) -> list[int]:
    """The object that the parser missed, or that is shared, as in "hired and trained Bo"."""
    tags, at = parse.tags, verb + 1
    if tags[at : at + 1] == ["CC"] and tags[at + 1 : at + 2] == [tags[verb]]:
        if shared := _direct(parse, at + 1, "dobj"):
            return shared
        at += 2
    end = at
    while tags[end : end + 1] == ["NNP"]:
        end += 1
    is_free = end > at and parse.dependencies[end - 1] in ("conj", "dep", "appos", "npadvmod")
    return [end - 1] if is_free and parse.dependents(verb, "nsubj") else []


def _linked(parse: Annotation, at: int, preposition: str) -> list[int]:
    links = (i for i in parse.dependents(at, "prep", "agent") if parse.word(i) == preposition)
    return [each for link in links for each in _direct(parse, link, "pobj")]


def _is_a_time(parse: Annotation, at: int, verb: int) -> bool:
    return ("When", verb, at) in parse.triples or parse.tags[at] == "CD"


def _settings(parse: Annotation, verb: int) -> list[frozenset[str]]:
    if any(parse.word(i) == "never" for i in parse.dependents(verb, "neg")):
        return []
    given = (
        a for label, w, a in parse.triples if w == verb and FAMILIES[label] in ("When", "Where")
    )
    spans = (parse.phrase(at, avoiding=verb) for at in given)
    return [frozenset(filter(None, parse.terms[first : last + 1])) for first, last in spans]

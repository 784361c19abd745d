"""What a passage says was done, by whom and to whom: its triples, gathered by verb."""

from collections.abc import Container, Sequence
from dataclasses import dataclass

from shared.contracts.blocks import Span
from shared.contracts.references import Reference
from shared.contracts.relations import Role
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.factuality import Factuality, factuality
from shared.language.qplm.labels import FAMILIES
from shared.language.references.sorts import NOUNS
from shared.language.terms import content_terms

_ROLES: dict[str, Role] = {"Subj": "agent", "Obj": "patient"}
_MODIFIERS = ("compound", "amod", "nmod", "nummod")
_INDEFINITE = frozenset("a an any no none nobody nothing anyone anything anybody".split())


@dataclass(frozen=True)
class Filler:
    """Who or what has a role. `span` is its noun phrase, and `name` the name in that, if any.

    `terms` are those of its head, modifiers and appositions, and of what it refers to; `named` are
    those among them that belong to a name. It `is_open` if it could be anyone: a pronoun that
    is not surely resolved. "A house" and "no one" are indefinite.
    """

    span: Span
    name: Span | None
    head: str
    terms: frozenset[str]
    named: frozenset[str]
    reference: Reference | None
    is_open: bool
    is_indefinite: bool


@dataclass(frozen=True)
class Event:
    """`clause` is what the verb governs. `settings` are the terms of each time and place given."""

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
        return self.is_passive or bool(self.fillers["patient"])


def events_of(
    parse: Annotation, verbs: Container[str], references: Sequence[Reference] = ()
) -> list[Event]:
    """`verbs` are terms."""
    referring = {reference.end: reference for reference in references}
    found = []
    for at, term in enumerate(parse.terms):
        if term not in verbs:
            continue
        if parse.tags[at].startswith("VB"):
            found.append(_verb_event(parse, at, referring))
        elif event := _noun_event(parse, at, referring):
            found.append(event)
    return found


def _verb_event(parse: Annotation, verb: int, referring: dict[int, Reference]) -> Event:
    tokens: dict[Role, list[int]] = {"agent": [], "patient": []}
    settings = []
    for label, head, answer in parse.triples:
        if head == verb and (role := _ROLES.get(FAMILIES[label])):
            tokens[role].append(answer)
        elif head == verb and FAMILIES[label] in ("When", "Where"):
            first, last = parse.phrase(answer, avoiding=verb)
            settings.append(frozenset(filter(None, parse.terms[first : last + 1])))
    doers = _linked(parse, verb, "by") if parse.tags[verb] == "VBN" else []
    is_passive = bool(parse.dependents(verb, "auxpass", "agent"))
    if is_passive:
        tokens["agent"] = tokens["agent"] or doers
    elif parse.dependencies[verb] == "acl" and parse.tags[verb] in ("VBD", "VBN"):
        # The parser often takes a main verb for a participle, and its subject for the object.
        tokens = {"agent": [], "patient": parse.dependents(verb, "dobj")}
    both = set(tokens["agent"]) & set(tokens["patient"])
    fillers = {
        role: [_filler(parse, at, verb, referring) for at in held if at not in both]
        for role, held in tokens.items()
    }
    clause = _span(parse, verb, -1)
    status = factuality(parse, verb)
    return Event(
        parse.terms[verb], parse.starts[verb], clause, fillers, is_passive, status, settings
    )


def _noun_event(parse: Annotation, noun: int, referring: dict[int, Reference]) -> Event | None:
    """ "The arrest of Bo by the police"."""
    patients = _linked(parse, noun, "of")
    agents = [doer for at in (noun, *patients) for doer in _linked(parse, at, "by")]
    if not (agents and patients):
        return None
    fillers: dict[Role, list[Filler]] = {
        "agent": [_filler(parse, at, noun, referring) for at in agents],
        "patient": [_filler(parse, at, noun, referring) for at in patients],
    }
    clause = _span(parse, noun, -1)
    return Event(parse.terms[noun], parse.starts[noun], clause, fillers, True, "stated", [])


def _linked(parse: Annotation, at: int, preposition: str) -> list[int]:
    links = (i for i in parse.dependents(at, "prep", "agent") if parse.word(i) == preposition)
    return [each for i in links for o in parse.dependents(i, "pobj") for each in parse.conjuncts(o)]


def _filler(parse: Annotation, at: int, verb: int, referring: dict[int, Reference]) -> Filler:
    same = [at, *parse.dependents(at, "appos")]
    same += [parse.heads[at]] if parse.dependencies[at] == "appos" else []
    tokens = list(same)
    for token in tokens:
        tokens += parse.dependents(token, *_MODIFIERS)
    names = [i for i in same if parse.tags[i].startswith("NNP")]
    first, last = parse.name_at(names[0]) if names else (at, at)
    reference = referring.get(parse.ends[at])
    meant = content_terms(reference.name) if reference else []
    is_a_name = reference is not None and reference.name[:1].isupper() and reference.is_sure
    word, marks = parse.word(at).lower(), {parse.word(i).lower() for i in parse.children[at]}
    refers = parse.tags[at].startswith(("PRP", "W")) or (word in NOUNS and marks == {"the"})
    return Filler(
        span=_span(parse, at, verb),
        name=(parse.starts[first], parse.ends[last]) if names else None,
        head=meant[-1] if meant else parse.terms[names[0] if names else at],
        terms=frozenset(filter(None, (*(parse.terms[i] for i in tokens), *meant))),
        named=frozenset(
            [parse.terms[i] for i in tokens if parse.word(i)[0].isupper() and parse.terms[i]]
            * bool(names or parse.tags[at] != "PRP")
            + meant * is_a_name
        ),
        reference=reference,
        is_open=refers and not (reference and reference.is_sure),
        is_indefinite=not names and not _INDEFINITE.isdisjoint({word, *marks}),
    )


def _span(parse: Annotation, top: int, avoiding: int) -> Span:
    first, last = parse.phrase(top, avoiding)
    return parse.starts[first], parse.ends[last]

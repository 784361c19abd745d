"""Who or what has a role in an event, with all the words by which a question might name it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from shared.contracts.blocks import Span
from shared.contracts.references import Reference
from shared.contracts.relations import Party
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.names import name_at
from shared.language.references.sorts import NOUNS, TITLES
from shared.language.terms import content_terms, stem

_MODIFIERS = ("compound", "amod", "nmod", "nummod")
_INDEFINITE = frozenset("a an any no none nobody nothing anyone anything anybody".split())
_TITLES = frozenset(map(stem, TITLES))
NUMERAL = re.compile(r"i{1,3}|i?[vx]i{0,3}|xi?[vx]i{0,3}")


@dataclass(frozen=True)
class Filler:
    """`span` is its noun phrase, and `name` the name in that, if any.

    `terms` are those of its head, modifiers and appositions, and of what it refers to. `named` are
    those among them that belong to a name, and `within` are all the terms of its phrase.

    It `is_open` if it could be anyone, as a pronoun that is not surely resolved could. It
    `is_described` if it is "the" something, with no name. "A house" and "no one" are indefinite.
    A clause is not direct, nor is what follows a preposition other than the "by" of a passive.
    A counterpart is whom the thing went "to" or came "from".
    """

    span: Span
    name: Span | None
    head: str
    terms: frozenset[str]
    named: frozenset[str]
    within: frozenset[str]
    reference: Reference | None
    is_open: bool
    is_described: bool
    is_indefinite: bool
    is_direct: bool
    is_counterpart: bool

    def likeness(self, party: Party) -> int:
        """How many terms they share, if they may be the same. Mary Smith is not John Smith."""
        shared = self.terms.intersection(party.terms)
        is_first_name = party.terms[0] == self.head and self.named == {self.head}
        if party.head not in shared and not (self.head in shared & self.named or is_first_name):
            return 0
        own, others = set(party.terms) - shared - _TITLES, self.named - shared - _TITLES
        return 0 if own and others and len(shared - _TITLES) <= 1 else len(shared)

    def is_surely(self, party: Party) -> bool:
        """As a clash needs: "paper cups" may be "the cups", and are not "plastic cups"."""
        if self.is_open or not (self.is_direct and self.likeness(party)):
            return False
        asked = set(party.terms)
        if party.head in self.named or (self.named and self.named <= asked):
            return True
        is_nested = asked <= self.terms or (self.terms <= asked and len(asked - self.terms) == 1)
        return party.head in self.terms and self.head in asked and is_nested

    def is_at(self, answer: Span) -> bool:
        """Whether an answer is this, by its name or by its phrase."""
        return any(
            2 * (min(end, answer[1]) - max(start, answer[0])) > max(answer[1] - answer[0], least)
            for start, end, least in (
                (*(self.name or (0, 0)), 0),
                (*self.span, 0 if self.name else self.span[1] - self.span[0]),
            )
        )


def filler_at(parse: Annotation, at: int, verb: int, referring: Mapping[int, Reference]) -> Filler:
    """`referring` has the passage's references by their ends."""
    word, numeral = parse.word(at).lower(), []
    if word == "i" and at and parse.tags[at - 1] == "NNP":
        # The parser takes the "I" of "Edward I" for a pronoun.
        at, word, numeral = at - 1, "", ["i"]
    same = [at, *parse.dependents(at, "appos")]
    same += [parse.heads[at]] if parse.dependencies[at] == "appos" else []
    # In "Bo is the man who hired Ana", the man is Bo.
    same += parse.dependents(parse.heads[at], "nsubj") if parse.dependencies[at] == "attr" else []
    tokens = list(same)
    for token in tokens:
        tokens += parse.dependents(token, *_MODIFIERS)
    names = [i for i in same if _is_name(parse, i)]
    first, last = name_at(parse, names[0]) if names else (at, at)
    reference = next(filter(None, (referring.get(parse.ends[i]) for i in same)), None)
    meant = content_terms(reference.name) if reference else []
    named = [parse.terms[i] for i in tokens if _is_name(parse, i) or _is_capitalised(parse, i)]
    if reference and reference.is_sure and reference.is_name:
        named += meant
    marks = {parse.word(i).lower() for i in parse.children[at]}
    refers = any(parse.tags[i].startswith(("PRP", "W")) for i in same) or (
        word in NOUNS and marks == {"the"}
    )
    opens, closes = parse.phrase(at, avoiding=verb)
    own = [term for term in meant or parse.terms[first : last + 1] if not NUMERAL.fullmatch(term)]
    head = parse.terms[names[0] if names else at]
    return Filler(
        span=(parse.starts[opens], parse.ends[closes]),
        name=(parse.starts[first], parse.ends[last]) if names else None,
        head=own[-1] if own and (meant or NUMERAL.fullmatch(head)) else head,
        terms=frozenset(filter(None, (*(parse.terms[i] for i in tokens), *meant, *numeral))),
        named=frozenset(filter(None, named + numeral)),
        within=frozenset(filter(None, parse.terms[opens : closes + 1])),
        reference=reference,
        is_open=refers and not (reference and reference.is_sure),
        is_described="the" in marks and not names,
        is_indefinite=not names and not _INDEFINITE.isdisjoint({word, *marks}),
        is_direct=_is_direct(parse, at, verb),
        is_counterpart=_is_counterpart(parse, at, verb),
    )


def _is_name(parse: Annotation, at: int) -> bool:
    """The parser takes a name such as "Georges" for a plural, but still marks it as an entity."""
    is_marked = parse.tags[at].startswith("NN") and parse.entity_marks[at] > 1
    return parse.tags[at].startswith("NNP") or (is_marked and parse.word(at)[0].isupper())


def _is_capitalised(parse: Annotation, at: int) -> bool:
    """Within a sentence, as "Spartan" is in "the Spartan fleet"."""
    return parse.word(at)[0].isupper() and at > 0 and parse.word(at - 1).isalpha()


def _is_direct(parse: Annotation, at: int, verb: int) -> bool:
    if parse.tags[at].startswith("VB"):
        return False
    while parse.dependencies[at] in ("conj", "appos") and parse.heads[at] != at:
        at = parse.heads[at]
    link = parse.heads[at]
    is_linked = parse.dependencies[at] == "pobj" and parse.heads[link] == verb
    return not is_linked or parse.word(link) == "by" or not parse.tags[verb].startswith("VB")


def _is_counterpart(parse: Annotation, at: int, verb: int) -> bool:
    link = parse.heads[at]
    is_linked = parse.dependencies[at] == "pobj" and parse.heads[link] == verb
    return is_linked and parse.word(link) in ("to", "from")

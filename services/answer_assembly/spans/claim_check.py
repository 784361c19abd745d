"""Checking answers against the triples: who did what to whom, and whether it happened."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.contracts.relations import Claim
from shared.documents.stemming import path_stems, sentence_stems, stemmed, text_stems
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.events import Event, events_of
from shared.language.qplm.fillers import Filler
from shared.language.qplm.other_parties import (
    is_anothers_deed,
    is_of_another_person,
    is_of_another_thing,
)
from shared.language.qplm.verbs import converses_of, verbs_like
from shared.language.qplm.verdicts import (
    Verdict,
    fits_of,
    is_against,
    rules_out,
    verdict_on,
)

# The share of its confidence that a contradicted answer keeps.
CONTRADICTED = 0.1
# An event speaks for the whole question if its sentence has the first share of the question's
# weight. One that is denied also does if its passage has the second.
IN_SENTENCE, IN_PASSAGE = 0.6, 0.7
# A sentence with this share that a clashing passage lacks is about another occasion.
OTHER_OCCASION = 0.15
# Support that is this far behind a clash in its share is about something else.
MAX_BEHIND = 0.2


class Judged(NamedTuple):
    """`sentence` is the start of the event's, and `overlap` its share of the question."""

    event: Event
    verdict: Verdict
    sentence: int
    overlap: float


class ClaimCheck:
    """With no claim, or in a passage with no annotation, it finds nothing."""

    def __init__(self, claim: Claim | None, weights: Mapping[str, float]) -> None:
        self._claim = claim
        self._weights = weights
        self._judged: dict[tuple[str, int], list[Judged]] = {}

    def contradicts(self, passage: Passage, span: Span) -> bool:
        """Whether the span's sentence says otherwise, and has no other event to bear it out."""
        if not (self._claim and passage.annotation):
            return False
        start = _sentence_at(passage, span[0])
        if not (near := [each for each in self.judged(passage) if each.sentence == start]):
            return _is_the_other_party(self._claim, passage, span)
        against = [e for e in near if is_against(self._claim, e.event, e.verdict, span)]
        return bool(against) and all(e.verdict != "supports" or e in against for e in near)

    def bears_out(self, passage: Passage) -> bool:
        judged = self.judged(passage)
        return any(e.verdict == "supports" and e.overlap >= IN_SENTENCE for e in judged)

    def misleads(self, passage: Passage) -> bool:
        """Whether it has what was asked, but about someone else."""
        others = (e.overlap for e in self.judged(passage) if e.verdict == "another")
        return any(o >= IN_SENTENCE for o in others) and not self.bears_out(passage)

    def refutations(self, passages: Sequence[Passage]) -> set[Verdict]:
        """The ways in which passages rule out any answer. Empty if one bears the question out."""
        judged = [(passage, each) for passage in passages for each in self.judged(passage)]
        support = max((e.overlap for _, e in judged if e.verdict == "supports"), default=-1.0)
        return {
            each.verdict
            for passage, each in judged
            if each.overlap > support + MAX_BEHIND
            and self._refutes(passage, each)
            and not self._leaves_room(passage, passages)
        }

    def fillers(self, passage: Passage) -> list[tuple[Filler, float]]:
        """Who or what has the role asked about, each with its sentence's share of the question."""
        claim = self._claim
        if not (claim and claim.asked):
            return []
        return [
            (filler, each.overlap)
            for each in self.judged(passage)
            if each.verdict == "supports" and all(fits_of(claim, each.event))
            if claim.is_negated or each.event.factuality == "stated"
            for filler in each.event.fillers[claim.asked]
            if filler.is_direct and filler.head not in self._weights
        ]

    def judged(self, passage: Passage) -> list[Judged]:
        if not (self._claim and passage.annotation):
            return []
        if passage.place not in self._judged:
            parse = Annotation.unpack(passage.text, passage.annotation)
            events = events_of(parse, verbs_like(self._claim.verb), passage.references)
            self._judged[passage.place] = [
                self._judge(self._claim, passage, parse, event) for event in events
            ]
        return self._judged[passage.place]

    def _judge(self, claim: Claim, passage: Passage, parse: Annotation, event: Event) -> Judged:
        start = _sentence_at(passage, event.at)
        said = _all_stems(passage)[start].split()
        held = {*said, *path_stems(passage), claim.verb}
        verdict = verdict_on(claim, event)
        if verdict == "unclear" and is_anothers_deed(claim, event, parse):
            verdict = "swapped"
        elif verdict == "unclear" and (
            is_of_another_person(claim, event, passage, held)
            or is_of_another_thing(claim, event, passage, said)
        ):
            verdict = "another"
            held.update(claim.parties[0][1].terms)
        # A name counts whole, whichever part of it the sentence has or refers to.
        held.update(term for role in event.fillers.values() for f in role for term in f.terms)
        for party in filter(None, (claim.agent, claim.patient, *claim.others)):
            held.update(party.terms if party.head in held else ())
        return Judged(event, verdict, start, self._share(held))

    def _refutes(self, passage: Passage, judged: Judged) -> bool:
        if not (
            self._claim and rules_out(self._claim, judged.event, judged.verdict, self._weights)
        ):
            return False
        in_passage = self._share({*text_stems(passage), *path_stems(passage), self._claim.verb})
        is_denied = judged.verdict != "swapped"
        return judged.overlap >= IN_SENTENCE or (is_denied and in_passage >= IN_PASSAGE)

    def _leaves_room(self, clashing: Passage, passages: Sequence[Passage]) -> bool:
        """ "Bo beat Cy in Rome" leaves room for Ana's victory over Bo in the Paris asked about."""
        assert self._claim is not None
        lacking = self._weights.keys() - {*text_stems(clashing), *path_stems(clashing)}
        heads = {party.head for _, party in self._claim.parties}
        lacking -= {self._claim.verb, *(t for _, party in self._claim.parties for t in party.terms)}
        return any(
            self._share(lacking.intersection(held)) >= OTHER_OCCASION
            and heads <= {*held, *path_stems(passage)}
            for passage in passages
            for held in sentence_stems(passage)
        )

    def _share(self, terms: Collection[str]) -> float:
        return sum(weight for term, weight in self._weights.items() if term in terms)


def _is_the_other_party(claim: Claim, passage: Passage, span: Span) -> bool:
    """As Bo is, for "Who bought the mill?", in "Bo sold the mill"."""
    verbs = converses_of(claim.verb)
    if not (verbs and claim.asked == "agent" and claim.patient and passage.annotation):
        return False
    parse = Annotation.unpack(passage.text, passage.annotation)
    return any(
        all(fits_of(claim, event)) and any(doer.is_at(span) for doer in event.fillers["agent"])
        for event in events_of(parse, verbs, passage.references)
    )


def _all_stems(passage: Passage) -> dict[int, str]:
    """Of every sentence, in play or not, by its start."""
    held = stemmed(passage).stems
    return held.sentences if held else {}


def _sentence_at(passage: Passage, position: int) -> int:
    starts = _all_stems(passage)
    return max((start for start in starts if start <= position), default=min(starts))

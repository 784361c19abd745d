"""Checking answers against the triples: who did what to whom, and whether it happened."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Passage
from shared.contracts.relations import Claim
from shared.documents.stemming import path_stems, stemmed, text_stems
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.events import Event, Filler, events_of
from shared.language.qplm.verbs import verbs_like
from shared.language.qplm.verdicts import (
    CLASHES,
    Verdict,
    has_wrong_role,
    is_at,
    is_whole,
    swapped_fillers,
    verdict_on,
)

# The share of its confidence that a contradicted answer keeps.
CONTRADICTED = 0.1
# An event speaks for the whole question if its sentence has this share of the question's weight,
# or its passage has the second share.
IN_SENTENCE, IN_PASSAGE = 0.6, 0.7


class Judged(NamedTuple):
    """`sentence` is the start of the event's, and `overlap` its share of the question."""

    event: Event
    verdict: Verdict
    sentence: int
    overlap: float


class ClaimCheck:
    """With no claim, or on a passage with no annotation, it finds nothing."""

    def __init__(self, claim: Claim | None, weights: Mapping[str, float]) -> None:
        self.claim = claim
        self._weights = weights
        self._judged: dict[tuple[str, int], list[Judged]] = {}

    def contradicts(self, passage: Passage, span: Span) -> bool:
        """Whether the span's sentence says otherwise, and has no other event to bear it out."""
        claim, start = self.claim, _sentence_at(passage, span[0])
        near = [each for each in self.judged(passage) if each.sentence == start]
        if not (claim and near):
            return False
        against = [self._is_against(claim, each, span) for each in near]
        bears_out = (e.verdict == "supports" and not a for e, a in zip(near, against, strict=True))
        return any(against) and not any(bears_out)

    def is_refuted(self, passages: Sequence[Passage]) -> bool:
        """Whether a passage says that it was not so, or the other way round, and none that it was."""
        judged = [(passage, each) for passage in passages for each in self.judged(passage)]
        against = [each.overlap for passage, each in judged if self._refutes(passage, each)]
        if not against:
            return False
        borne_out = (each for _, each in judged if each.verdict == "supports")
        return not any(self._is_about_it(each, max(against)) for each in borne_out)

    def fillers(self, passage: Passage) -> list[tuple[Filler, Judged]]:
        """Who or what has the role asked about, in the events that bear out the question."""
        claim = self.claim
        if not (claim and claim.asked):
            return []
        return [
            (filler, each)
            for each in self.judged(passage)
            if each.verdict == "supports" and each.overlap >= IN_SENTENCE
            if is_whole(claim, each.event) or not (claim.agent or claim.patient)
            for filler in each.event.fillers[claim.asked]
            if not filler.terms or not self._weights.keys() >= (filler.named or filler.terms)
        ]

    def judged(self, passage: Passage) -> list[Judged]:
        if not (self.claim and passage.annotation):
            return []
        if passage.place not in self._judged:
            parse = Annotation.unpack(passage.text, passage.annotation)
            events = events_of(parse, verbs_like(self.claim.verb), passage.references)
            self._judged[passage.place] = [self._judge(self.claim, passage, e) for e in events]
        return self._judged[passage.place]

    def _judge(self, claim: Claim, passage: Passage, event: Event) -> Judged:
        start = _sentence_at(passage, event.at)
        held = {*_sentence_stems(passage)[start].split(), *path_stems(passage)}
        held.update(term for f in event.fillers.values() for each in f for term in each.terms)
        # A name counts whole, whichever part of it the sentence has; and so does the verb.
        for party in filter(None, (claim.agent, claim.patient, *claim.others)):
            held.update(party.terms if party.head in held else ())
        return Judged(event, verdict_on(claim, event), start, self._share(held | {claim.verb}))

    def _is_against(self, claim: Claim, judged: Judged, span: Span) -> bool:
        event, verdict = judged.event, judged.verdict
        if verdict == "swapped" or has_wrong_role(claim, event, span):
            return True
        fillers = event.fillers[claim.asked] if claim.asked else []
        is_filler = any(is_at(filler, span) for filler in fillers)
        is_within = event.clause[0] <= span[0] < event.clause[1]
        return verdict in CLASHES and (is_filler or (is_within and verdict != "affirmed"))

    def _refutes(self, passage: Passage, judged: Judged) -> bool:
        claim, event = self.claim, judged.event
        if not claim or judged.verdict not in ("swapped", "denied", "unreal"):
            return False
        if judged.verdict == "swapped":
            # Of one named party, the text has then said who did what. Of "the server" it has not.
            is_named = any(filler.named for filler in swapped_fillers(claim, event))
            return is_named and judged.overlap >= IN_SENTENCE
        # "Ana did not win" and "It did not close in 2011" leave room for another who, or when.
        fillers = event.fillers[claim.asked] if claim.asked else []
        if not claim.is_fact or not all(filler.is_indefinite for filler in fillers):
            return False
        in_passage = self._share({*text_stems(passage), *path_stems(passage), claim.verb})
        return judged.overlap >= IN_SENTENCE or in_passage >= IN_PASSAGE

    def _is_about_it(self, support: Judged, against: float) -> bool:
        """ "Bo hired a cook" does not bear out "When did Bo hire Ana as a guide?"."""
        return support.overlap >= against - 0.2

    def _share(self, terms: set[str]) -> float:
        return sum(weight for term, weight in self._weights.items() if term in terms)


def _sentence_stems(passage: Passage) -> dict[int, str]:
    """Of every sentence, in play or not, by its start."""
    held = stemmed(passage).stems
    return held.sentences if held else {}


def _sentence_at(passage: Passage, position: int) -> int:
    starts = _sentence_stems(passage)
    return max((start for start in starts if start <= position), default=min(starts))

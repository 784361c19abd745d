"""Matching a question's open slot in a passage (Pizzato 2009, 5.2.1.2)."""

from dataclasses import dataclass

from shared.contracts.findings import Analysis
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.labels import FAMILIES

_OPPOSITE = {"Subj": "Obj", "Obj": "Subj"}


@dataclass(frozen=True)
class SlotMatch:
    """A word that is the slot's head, and what the passage says of it.

    `fillers` are its answers under the slot's label. `support` is the share of the question's
    other triples on that head that hold here too. In a `swapped` match the question's own subject
    or object stands in the slot, as Bo does in "Bo defeated Cy" for "Who defeated Bo?".
    """

    head: int
    fillers: list[int]
    support: float
    swapped: bool


def slot_matches(analysis: Analysis, annotation: Annotation) -> list[SlotMatch]:
    slot, terms = analysis.slot, annotation.terms
    if slot is None or not slot.head:
        return []
    known = {
        (r.kind, r.dependent) for r in analysis.relations.get("qplm", []) if r.head == slot.head
    }
    opposite = {term for kind, term in known if kind == _OPPOSITE.get(slot.kind)}
    by_head: dict[int, list[tuple[str, int]]] = {}
    for label, head, answer in annotation.triples:
        if terms[head] == slot.head:
            by_head.setdefault(head, []).append((FAMILIES[label], answer))
    matches = []
    for head, answers in by_head.items():
        in_slot = [answer for kind, answer in answers if kind == slot.kind]
        held = known.intersection((kind, terms[answer]) for kind, answer in answers)
        swapped = any(terms[i] in opposite for i in in_slot) and not opposite & {t for _, t in held}
        fillers = [i for i in in_slot if terms[i] not in opposite]
        matches.append(SlotMatch(head, fillers, len(held) / max(len(known), 1), swapped))
    return matches

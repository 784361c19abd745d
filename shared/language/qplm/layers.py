"""An annotation's relations in each layer of the index (Pizzato 2009, 4.3.2)."""

from collections.abc import Container, Iterator

from shared.contracts.relations import RELATION_LAYERS, Relation
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.labels import FAMILIES

# A role's phrase is indexed by this many of its words, those nearest its head.
MAX_PHRASE_WORDS = 6

_ROLES = {"Subj": "agent", "Obj": "patient", "When": "time", "Where": "place", "Why": "cause"}
_LINKS = frozenset({"prep", "agent", "dative"})


def relations(
    annotation: Annotation,
    heads: Container[str] | None = None,
    layers: Container[str] = RELATION_LAYERS,
) -> dict[str, list[Relation]]:
    """By layer. With `heads`, only the relations of those terms, which is much quicker."""
    terms = annotation.terms
    triples = [
        triple
        for triple in annotation.triples
        if terms[triple.head] and (heads is None or terms[triple.head] in heads)
    ]
    found = {
        "syntax": _syntax(annotation, heads),
        "roles": (
            Relation(_ROLES.get(FAMILIES[label], "other"), terms[head], term)
            for label, head, answer in triples
            if annotation.tags[head].startswith("VB")
            for term in _phrase_terms(annotation, answer, head)
        ),
        "qplm": (
            Relation(FAMILIES[label], terms[head], terms[answer])
            for label, head, answer in triples
            if terms[answer]
        ),
    }
    return {layer: list(each) for layer, each in found.items() if layer in layers}


def _syntax(annotation: Annotation, wanted: Container[str] | None) -> Iterator[Relation]:
    """Dependencies between content words. A preposition is stepped over."""
    terms, heads, dependencies = annotation.terms, annotation.heads, annotation.dependencies
    for i, head in enumerate(heads):
        if terms[i] and head != i and dependencies[i] not in _LINKS:
            if dependencies[head] in _LINKS:
                head = heads[head]
            if terms[head] and (wanted is None or terms[head] in wanted):
                yield Relation(dependencies[i], terms[head], terms[i])


def _phrase_terms(annotation: Annotation, top: int, predicate: int) -> list[str]:
    first, last = annotation.phrase(top, avoiding=predicate)
    near = range(max(first, top - 2 * MAX_PHRASE_WORDS), min(last, top + 2 * MAX_PHRASE_WORDS) + 1)
    content = [i for i in near if annotation.terms[i] and i != predicate]
    content.sort(key=lambda i: abs(i - top))
    return [annotation.terms[i] for i in content[:MAX_PHRASE_WORDS]]

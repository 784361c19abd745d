"""Named-entity feedback (Pizzato 2009, chapter 3): search again with the likely answers."""

from collections import Counter

from shared.contracts.excerpts import Passage
from shared.language.answer_types import entity_types
from shared.language.qplm.annotation import Annotation
from shared.language.terms import stems
from shared.search.queries import Term, in_words

FEEDBACK_PASSAGES = 5
MAX_ENTITIES = 10
ENTITY_WEIGHT = 0.2


def entity_terms(first_results: list[Passage], answer_type: str) -> list[Term]:
    """The entities of the expected type from the annotated passages that came first."""
    wanted = entity_types(answer_type)
    names: Counter[tuple[str, ...]] = Counter()
    for passage in first_results[:FEEDBACK_PASSAGES]:
        if passage.annotation:
            annotation = Annotation.unpack(passage.text, passage.annotation)
            names.update(
                tuple(stems(passage.text[annotation.starts[first] : annotation.ends[last]]))
                for kind, first, last in annotation.entities
                if kind in wanted
            )
    return [
        in_words(*name, weight=ENTITY_WEIGHT) for name, _ in names.most_common(MAX_ENTITIES) if name
    ]

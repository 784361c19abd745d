"""Named-entity feedback (Pizzato 2009, chapter 3): search again with the likely answers."""

from collections import Counter

from tantivy import Query

from shared.contracts.job import Snippet
from shared.language.answer_types import entity_types
from shared.language.qplm.annotation import Annotation
from shared.language.terms import stems
from shared.search.tantivy.index import any_of, phrase_query

FEEDBACK_PASSAGES = 5
MAX_ENTITIES = 10
ENTITY_WEIGHT = 0.2


def with_entities(query: Query, first_results: list[Snippet], answer_type: str) -> Query:
    """Add the entities of the expected type from the annotated passages that came first."""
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
    phrases = [phrase_query("words", name) for name, _ in names.most_common(MAX_ENTITIES) if name]
    return any_of([query, *(Query.boost_query(phrase, ENTITY_WEIGHT) for phrase in phrases)])

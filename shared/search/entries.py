"""What every back end indexes of a passage."""

from hashlib import blake2b

from shared.contracts.excerpts import Passage
from shared.documents.views import view_of
from shared.language.acronyms import acronym_term, spelt_out
from shared.language.identifiers import compound_terms
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.layers import relations
from shared.language.terms import stems


def layer_terms(passage: Passage) -> dict[str, list[str]]:
    """Its terms in each layer, in order. Until it is annotated it has only its words."""
    shown = f"{passage.path}\n{view_of(passage).text}"
    acronyms = list(map(acronym_term, spelt_out(shown)))
    layers = {"words": stems(shown) + compound_terms(shown) + acronyms}
    if passage.annotation:
        for layer, found in relations(Annotation.unpack(passage.text, passage.annotation)).items():
            layers[layer] = [term for relation in found for term in relation.terms]
    return layers


def passage_key(passage: Passage) -> str:
    """Changes with the text, so that a late annotation never lands on a replaced passage."""
    identity = f"{len(passage.document_id)} {passage.document_id} {passage.start} {passage.text}"
    return blake2b(identity.encode(), digest_size=10).hexdigest()

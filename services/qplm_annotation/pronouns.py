"""Resolving a passage's pronouns by its parse, where they bear on the question."""

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis, Weights
from shared.documents.bearing import bearing_sentences
from shared.documents.references import references_in, with_names
from shared.documents.stemming import stemmed
from shared.language.qplm.annotation import Annotation


def with_references(passage: Passage, analysis: Analysis, weights: Weights) -> Passage:
    """It is read only as far as the last sentence that matters."""
    if not (packed := passage.annotation):
        return passage
    passage = stemmed(passage)
    if not (bearing := bearing_sentences(passage, analysis, weights.terms)):
        return passage
    opening = passage.keeping(range(bearing[-1] + 1))
    references = references_in(opening, Annotation.unpack(passage.text, packed))
    return with_names(passage, references, weights.terms)

"""Resolving a passage's pronouns by its parse, where they bear on the question."""

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Weights
from shared.documents.references import references_in, refers_back, with_names
from shared.documents.stemming import sentence_stems
from shared.language.qplm.annotation import Annotation

# A sentence with less of the question's weight is seldom read, whatever its pronouns stand for.
MIN_OVERLAP = 0.15


def with_references(passage: Passage, weights: Weights, verb: str | None) -> Passage:
    """`verb` is the term of the question's. Sentences after the last that matters are spared."""
    if not passage.annotation:
        return passage
    parse, terms = Annotation.unpack(passage.text, passage.annotation), weights.terms
    bearing = [
        number
        for number, (span, held) in enumerate(
            zip(passage.sentences, sentence_stems(passage), strict=True)
        )
        if (verb in held or sum(terms[t] for t in terms.keys() & held) >= MIN_OVERLAP)
        and refers_back(passage.text[slice(*span)])
    ]
    if not bearing:
        return passage
    references = references_in(passage.keeping(range(bearing[-1] + 1)), parse)
    return with_names(passage, references, terms)

"""Which of a passage's pronouns bear on a question. Resolving the others would only cost time."""

import re
from collections.abc import Mapping

from shared.contracts.excerpts import Passage
from shared.contracts.findings import Analysis
from shared.documents.stemming import path_stems, sentence_stems
from shared.language.qplm.verbs import verbs_like
from shared.language.references.sorts import NOUNS
from shared.language.terms import content_terms

# A sentence needs this share of the question, unless it has the question's verb.
MIN_OVERLAP = 0.3

_FAR = rf"[Ss]?[Hh]e|[Hh](?:is|im|er)|[Tt]he (?:{'|'.join(NOUNS)})"
_REFERS = re.compile(rf"\b(?:{_FAR}|[Ii]ts?|[Tt]he(?:y|m|ir))\b")
# "It" and "they" seldom reach further back than a sentence.
_REFERS_FAR = re.compile(rf"\b(?:{_FAR})\b")
_CAPITALISED = re.compile(r"\b[A-ZÀ-Þ][\w'’-]+")


def bearing_sentences(
    passage: Passage, analysis: Analysis, weights: Mapping[str, float]
) -> list[int]:
    """The numbers of those with a pronoun that may be the answer, or a party of the question."""
    claim = analysis.claim
    verbs = verbs_like(claim.verb) if claim else frozenset()
    asks_who = analysis.answer_type.startswith("HUM")
    unheaded = weights.keys() - path_stems(passage)
    found = []
    for number, held in enumerate(sentence_stems(passage)):
        has_verb = not verbs.isdisjoint(held)
        is_close = has_verb or sum(weights[t] for t in weights.keys() & held) >= MIN_OVERLAP
        if is_close and _REFERS.search(passage.text, *passage.sentences[number]):
            lacking = unheaded.difference(held)
            if has_verb or asks_who or (lacking and lacking & _names_before(passage, number)):
                found.append(number)
    return found


def reaches_back(passage: Passage, sentences: list[int]) -> bool:
    """Whether a word of these sentences may stand for something in an earlier passage."""
    patterns = ((_REFERS if n < 2 else _REFERS_FAR, passage.sentences[n]) for n in sentences)
    return passage.start > 0 and any(each.search(passage.text, *span) for each, span in patterns)


def capitalised_terms(text: str) -> set[str]:
    return set(content_terms(" ".join(_CAPITALISED.findall(text))))


def _names_before(passage: Passage, number: int) -> set[str]:
    earlier = " ".join(referent.name for referent in passage.earlier)
    return capitalised_terms(f"{earlier} {passage.text[: passage.sentences[number][0]]}")

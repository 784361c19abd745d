"""A passage's stems. They are found once, and travel with it to the later stages."""

from shared.contracts.excerpts import Passage, Stems
from shared.documents.views import view_of
from shared.language.identifiers import compound_terms
from shared.language.terms import stems


def stemmed(passage: Passage) -> Passage:
    """Call it while all of the passage's sentences are in play."""
    return passage if passage.stems else passage.but(stems=_stems(passage))


def path_stems(passage: Passage) -> list[str]:
    return _stems(passage).path.split()


def sentence_stems(passage: Passage) -> list[list[str]]:
    """For each sentence that is in play."""
    by_start = _stems(passage).sentences
    return [by_start[start].split() for start, _ in passage.sentences]


def text_stems(passage: Passage) -> list[str]:
    """For the whole text, in play or not."""
    return " ".join(_stems(passage).sentences.values()).split()


def _stems(passage: Passage) -> Stems:
    if passage.stems:
        return passage.stems
    view = view_of(passage)
    shown = (_joined(view.text[start:end]) for start, end in view.sentences)
    starts = (start for start, _ in passage.sentences)
    return Stems(_joined(passage.path), dict(zip(starts, shown, strict=True)))


def _joined(text: str) -> str:
    return " ".join(stems(text) + compound_terms(text))

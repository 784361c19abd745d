"""A question's query terms."""

import re

from services.question_analysis.focus import DO
from shared.language.questions import BE
from shared.language.terms import STOP_WORDS, stem, words

_LETTERED = frozenset(
    """vitamin hepatitis influenza type class group grade plan series section appendix annex part
    option model level block building wing gate zone phase schedule exhibit figure table""".split()
)
_SHOUTED = frozenset({"and", "or", "not"})
_BEFORE_PRONOUN = BE | DO | STOP_WORDS


def query_terms(question: str, as_typed: str) -> list[str]:
    """Distinct stems without stop words, except the letters of "vitamin A" and "Henry I".

    A stop word that is typed in capitals, as in "Where is IT?", is a name.
    """
    names = {w.lower() for w in re.findall(r"\b[A-Z]{2,}\b", as_typed) if not as_typed.isupper()}
    tokens = words(question)
    kept = (
        word
        for before, word, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False)
        if word not in STOP_WORDS or word in names - _SHOUTED or _is_letter(before, word, after)
    )
    return list(dict.fromkeys(map(stem, kept)))


def _is_letter(before: str, word: str, after: str) -> bool:
    if len(word) > 1 or not before or before in _BEFORE_PRONOUN:
        return False
    return word != "a" or before in _LETTERED or not after or after in STOP_WORDS

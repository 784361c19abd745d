"""Whether a sentence denies what a question takes for granted."""

import re
from collections.abc import Collection

from shared.language.terms import stem, stems, words

NEGATION = re.compile(
    r"\b(?:not|no|never|none|nor|neither|nobody|nothing|nowhere|without|cannot|hardly)\b|n['’]t\b",
    re.IGNORECASE,
)
_DENIED = re.compile(
    r"(?:\bnot|\bnever|\bcannot|n['’]t|\bno longer|\b(?:failed|refused|declined) to)\s+"
    r"(?:(?:be|been|have|yet|ever|even|\w+ly)\s+){0,2}(\w+)",
    re.IGNORECASE,
)
_ASKS_OF_A_DENIAL = re.compile(r"\b(?:fail|refus|declin)\w* to\b")
# With one of these, the thing is so after all.
_TAKEN_BACK = re.compile(
    r"\b(?:until|till|unless|only|before|except|than|without)\b", re.IGNORECASE
)
_CLAUSE_BREAK = re.compile(r"[;:()]|,? (?:but|although|though|whereas|while|so|and) ")


def denies(sentence: str, at: int, question: str, terms: Collection[str]) -> bool:
    """ "Ana never won" denies "Who won?". `at` is where the answer stands in the sentence.

    `terms` are the question's. Only the answer's own clause counts.
    """
    if (
        NEGATION.search(question)
        or _ASKS_OF_A_DENIAL.search(question)
        or not _DENIED.search(sentence)
    ):
        return False
    breaks = [gap.start() for gap in _CLAUSE_BREAK.finditer(sentence)]
    start = max((gap for gap in breaks if gap <= at), default=0)
    clause = sentence[start : min((gap for gap in breaks if gap > at), default=len(sentence))]
    denied = [stem(word) for match in _DENIED.finditer(clause) for word in words(match[1])]
    said = stems(sentence)
    return not _TAKEN_BACK.search(sentence) and any(
        term in terms and said.count(term) == denied.count(term) for term in denied
    )

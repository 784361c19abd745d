"""Comparing answers, by SQuAD's rules."""

import re
import string
import unicodedata

_NO_PUNCTUATION = str.maketrans("", "", string.punctuation)
_ARTICLES = re.compile(r"\b(?:a|an|the)\b")


def answer_tokens(answer: str) -> list[str]:
    """Lower-case words, without punctuation and articles."""
    return _ARTICLES.sub(
        " ", unicodedata.normalize("NFC", answer).lower().translate(_NO_PUNCTUATION)
    ).split()


def token_f1(a: list[str], b: list[str]) -> float:
    if not a or not b:
        return float(a == b)
    if not (common := set(a).intersection(b)):
        return 0.0
    return 2 * sum(min(a.count(word), b.count(word)) for word in common) / (len(a) + len(b))

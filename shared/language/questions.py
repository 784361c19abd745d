"""The one spelling of a question that every stage sees."""

import re
import unicodedata

QUESTION_WORDS = frozenset("what which who whom whose when where why how".split())
BE = frozenset({"is", "are", "was", "were"})

_CONTRACTION = re.compile(r"\b(what|who|where|when|how|why) ?'?s\b")
_DETACHED_POSSESSIVE = re.compile(r"(?<=\w) 's\b")
# An apostrophe inside a word, and a point, comma or colon inside a number, are part of it.
_PUNCTUATION = re.compile(r"(?<!\w)'|'(?!\w)|(?<!\d)[.,:]|[.,:](?!\d)|[^\w\s'.,:$%&£€+#]|_")
_INITIALISM = re.compile(r"\b(?:[a-z]\.)+[a-z]\b")
_DOT_ABOVE = "\u0307"


def canonical_question(question: str) -> str:
    """Drop case and punctuation, so that neither can change an answer."""
    text = unicodedata.normalize("NFKC", question.upper().lower().replace(_DOT_ABOVE, ""))
    text = _INITIALISM.sub(lambda letters: letters[0].replace(".", ""), text.replace("’", "'"))
    text = _CONTRACTION.sub(r"\1 is", _DETACHED_POSSESSIVE.sub("'s", text))
    return " ".join(_PUNCTUATION.sub(_space_unless_mark, text).lower().split())


def _space_unless_mark(symbol: re.Match[str]) -> str:
    """Vowel signs and other combining marks belong to their word."""
    return symbol[0] if unicodedata.category(symbol[0]).startswith("M") else " "

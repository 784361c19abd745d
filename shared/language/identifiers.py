"""Names that are not words: `max_connections`, `KeepAliveTimeout`, HB-420 and 3.2.1.

Stored indexes hold the terms from `compound_terms`, so a change to it needs `askline reindex`.
"""

import re
from functools import lru_cache

from shared.language.terms import stem, words

# Most prose has none, and this is several times quicker to find than every token is.
# It is aB, _, a1, a-1, 1.1 or a.b, looked for by the character that is rare in prose.
_SIGN = re.compile(
    r"[A-Z_.\d](?:(?<=[a-z][A-Z])|(?<=_)|(?<=[A-Za-z]\d)|(?<=[A-Za-z]-\d)"
    r"|(?<=\d\.)\d|(?<=[a-z]\.)[a-z])"
)
_TOKEN = re.compile(r"\w+(?:[-.]\w+)*")
_PART = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+")
_MAX_CHARACTERS = 80
_CACHED_IDENTIFIERS = 2000
_CODE = re.compile(
    r"(?<![\w.-])(?:[vV](?=\d+\.\d))?((?:[A-Za-z]{1,8}-?)?\d+(?:[-.]\d+)*[A-Za-z]{0,3})(?![\w-]|\.\d)"
)
_BEFORE_VERSION = re.compile(r"(?:\b(?:version|release|section|clause|[A-Z]\w+) |\b[vV])$")


def compound_terms(text: str) -> list[str]:
    """The terms that `stems` misses: each identifier whole, or in its parts."""
    return [term for token in _identifiers(text) for term in _terms_of(token)]


def whole_identifiers(text: str) -> list[str]:
    """One term for each identifier that `stems` takes apart."""
    return list(map(_whole, identifier_words(text)))


def identifier_words(text: str) -> list[list[str]]:
    return [pieces for pieces in map(words, _identifiers(text)) if len(pieces) > 1]


def asked_codes(question: str) -> set[str]:
    """Its product codes and version numbers. A plain "2.5" may be a quantity, and is left out."""
    return {
        _plain(code[1])
        for code in _CODE.finditer(question)
        if code[1][0].isalpha()
        or code[1].count(".") > 1
        or ("." in code[1] and _BEFORE_VERSION.search(question, 0, code.start(1)))
    }


def names_code(text: str, code: str) -> bool | None:
    """True if the text has the code, False if it has only others of its shape, and else None."""
    others = {_plain(found[1]) for found in _CODE.finditer(text)}
    # "3.2.1" is a release of 3.2, and "HB 420" is HB-420.
    spaced = r"\W?".join(map(re.escape, re.findall(r"[a-z]+|[\d.]+", code)))
    if code in others or re.search(rf"(?<![\w.])v?{spaced}(?!\w)", text, re.IGNORECASE):
        return True
    return False if _shape(code) in map(_shape, others) else None


@lru_cache(_CACHED_IDENTIFIERS)
def _terms_of(token: str) -> tuple[str, ...]:
    pieces, parts = words(token), _PART.findall(token)
    found = [_whole(pieces)] if len(pieces) > 1 else []
    if len(parts) > len(pieces) and token.isascii():
        found += (stem(p) for p in map(str.lower, parts) if p not in pieces)
    return tuple(found)


def _identifiers(text: str) -> list[str]:
    if not _SIGN.search(text):
        return []
    # Most tokens are plain words, which need no search.
    unusual = (t for t in _TOKEN.findall(text) if not (t.isalpha() and t.islower()))
    return [t for t in unusual if len(t) <= _MAX_CHARACTERS and _SIGN.search(t)]


def _whole(pieces: list[str]) -> str:
    """Numbers keep their points, or 1.12 would be 11.2."""
    return stem(("." if all(map(str.isdigit, pieces[-2:])) else "").join(pieces))


def _plain(code: str) -> str:
    return code.lower().replace("-", "")


def _shape(code: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[a-z]+", "a", code)).rstrip("a")

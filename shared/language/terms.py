"""Words as the index and the stages compare them: folded and stemmed.

Stored indexes hold these terms, so a change here needs a new collection format.
"""

import re
import unicodedata
from functools import lru_cache

import Stemmer

# The bound on every cache by word. It covers most running text, in about 5 MB each.
CACHED_WORDS = 20_000
STOP_WORDS = frozenset(
    """a an the and or but if of at by for with about into to from in on as is are was were be
    been being am do does did doing have has had having it its this that these those there their
    theirs they them he him his she her hers we our you your i me my what which who whom whose
    when where why how s than then so such can could would should shall also any some many much
    not no""".split()
)

# Chinese and Japanese have no spaces, so each character is a word.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_WORD = re.compile(rf"[{_UNSPACED}]|[^\W_{_UNSPACED}]+")
_ASCII_BREAKS = bytes(code if code > 127 or chr(code).isalnum() else 32 for code in range(256))
_APOSTROPHE = re.compile(r"['’](?<=\w.)(?:s\b|(?=\w))")
_INITIALISM_POINT = re.compile(r"\.(?<=\b[a-z]\.)(?=[a-z]\b)")
# Letters that Unicode does not take apart, as people type them without the key.
_PLAIN = {"đ": "d", "ð": "d", "ł": "l", "ø": "o", "ħ": "h", "æ": "ae", "œ": "oe", "þ": "th"}
_ACCENTED = re.compile(rf"[\u0300-\u036f\u00ad{''.join(_PLAIN)}]")
_STEMMER = Stemmer.Stemmer("english", 0)


def fold(text: str) -> str:
    """Lower-case and drop accents."""
    if text.isascii():
        return text.lower()
    # Through upper case, so that letters such as the dotless i fold as their capitals do.
    folded = unicodedata.normalize("NFKD", text).upper().casefold()
    return _ACCENTED.sub(lambda letter: _PLAIN.get(letter[0], ""), folded)


def words(text: str) -> list[str]:
    """Split into folded words: "Curie's" gives "curie", "O'Neil" "oneil" and "U.S." "us"."""
    joined = _INITIALISM_POINT.sub("", _APOSTROPHE.sub("", fold(text)))
    # Splitting bytes is several times faster than the pattern, which only the rest then needs.
    pieces = joined.encode(errors="replace").translate(_ASCII_BREAKS).decode().split()
    if joined.isascii():
        return pieces
    return [word for p in pieces for word in ((p,) if p.isascii() else _WORD.findall(p))]


@lru_cache(CACHED_WORDS)
def stem(word: str) -> str:
    """The Snowball stem of a folded word."""
    return str(_STEMMER.stemWord(word))


def stems(text: str) -> list[str]:
    """The stem of every word, in order."""
    return list(map(stem, words(text)))


def content_terms(text: str) -> list[str]:
    """The stems of the words that are not stop words, in order."""
    return [stem(word) for word in words(text) if word not in STOP_WORDS]

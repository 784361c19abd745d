"""Raised text: an exponent stays raised, and a footnote's mark is taken out.

Run together with what stands before it, either one makes another number: £480¹ would be £4801.
"""

import re
from collections.abc import Collection, Iterable, Sequence

from services.indexer.formats.pieces import Piece

# Unicode keeps these two for a program's own use, so no document has them.
UP, DOWN = "\ufdd0", "\ufdd1"

_FIGURES = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
_UPWARD = str.maketrans("0123456789+-−–", _FIGURES + "⁻⁻")
_DOWNWARD = str.maketrans(_FIGURES, "0123456789+-")
_RAISED = re.compile(f"{UP}([^{UP}{DOWN}]*){DOWN}|([{_FIGURES}]+)")
_ANY = re.compile(f"[{UP}{DOWN}{_FIGURES}]")
_NOTE = re.compile(r"[\[(]?(\d{1,3}|[a-z])[\]).]?\s+[A-Z\"“(]")
_NUMBER = re.compile(r"[-+−–]?\d+")
_SURE_MARK = re.compile(r"[*†‡§¶,]+|\d{1,3}(?:[,–-] ?\d{1,3})+|[\[(][\w ,–-]{1,20}[\])]|\d+\)")
_ENDING = re.compile(r"st|nd|rd|th|e|er|re|TM|SM|[®™©°+]+", re.IGNORECASE)
# What an exponent follows: ten, two, a variable or a unit.
_BASE = re.compile(
    r"(?:(?<![\w.,£$€¥])(?:10|2)|(?<=\dx)10|(?<![^\W\d])(?:[^\W\d]|[cdkmnµμ]m|ft|in|yd|mi|mc|sec"
    r"|sin|cos|tan|log))$"
)
_AMOUNT = re.compile(r"(?:[£$€¥] ?[\d.,]+[a-z]{0,2}|\d[.,]\d+|\b(?:1[5-9]|20)\d\d)$")
_LOOK_BACK = 24


def raised(words: str) -> str:
    """How a reader marks text that is set above the line."""
    return f"{UP}{words}{DOWN}"


def with_raised_settled(pieces: Sequence[Piece]) -> Sequence[Piece]:
    texts = [" ".join(map(" ".join, p.cells)) if p.cells else p.words for p in pieces]
    if not any(map(_ANY.search, texts)):
        return pieces
    noted = notes_among(piece.mark + piece.words[:20] for piece in pieces)
    return [
        _settled(piece, noted) if _ANY.search(text) else piece
        for piece, text in zip(pieces, texts, strict=True)
    ]


def notes_among(paragraphs: Iterable[str]) -> set[str]:
    """The marks with which paragraphs begin, as a footnote does."""
    noted = set()
    for words in paragraphs:
        if mark := _RAISED.match(words):
            noted.add((mark[1] or mark[2] or "").translate(_DOWNWARD).strip())
        elif mark := _NOTE.match(words):
            noted.add(mark[1])
    return noted


def without_note_marks(words: str, noted: Collection[str] = ()) -> str:
    """`noted` has the marks that are known to have a note."""
    if not _ANY.search(words):
        return words
    words = words.replace(DOWN + UP, "")
    shown = _RAISED.sub(lambda found: _shown(found, noted), words)
    return shown.replace(UP, "").replace(DOWN, "").strip(" ")


def _settled(piece: Piece, noted: Collection[str]) -> Piece:
    if piece.kind == "code" and UP not in piece.words:
        return piece
    cells = [(without_note_marks(h, noted), without_note_marks(v, noted)) for h, v in piece.cells]
    return piece._replace(
        words=without_note_marks(piece.words, noted), cells=[cell for cell in cells if cell[1]]
    )


def _shown(found: re.Match[str], noted: Collection[str]) -> str:
    whole = found[2].translate(_DOWNWARD) if found[2] else found[1]
    text, space = whole.strip(), " " * whole.endswith(" ")
    before = found.string[max(0, found.start() - _LOOK_BACK) : found.start()]
    after = found.string[found.end() : found.end() + 2]
    is_number = bool(_NUMBER.fullmatch(text))
    up = text.translate(_UPWARD) if is_number else text
    if is_number and re.match(r"⁄|/[\d₀-₉]", after):
        return " " * before[-1:].isdigit() + text
    if not before.strip() or before[-1] == " ":
        return up + (space or " " * (not before and after[:1].isalpha() and after[1:].islower()))
    if not text or (_ENDING.fullmatch(text) and not found[2]):
        return whole
    if _is_note_mark(text, before, noted):
        return space or " " * after[:1].isalnum()
    if is_number:
        return up + space
    return ("^" if before[-1].isdigit() or _BASE.search(before) else " ") + text + space


def _is_note_mark(text: str, before: str, noted: Collection[str]) -> bool:
    """In doubt it is not, and stays as the page shows it."""
    if _SURE_MARK.fullmatch(text):
        return not (_BASE.search(before) and text[0] not in "*†‡§¶[")
    if not (text.isdecimal() and len(text) <= 3) and not (len(text) == 1 and text.islower()):
        return False
    if _AMOUNT.search(before):
        # Two figures after a price may be its cents.
        return len(text) == 1 or text in noted or before[-4:].isdecimal()
    if _BASE.search(before):
        return False
    return text in noted or not (before[-1].isdigit() or before[-1] in ")]")

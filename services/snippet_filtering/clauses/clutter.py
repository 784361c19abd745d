"""What a sentence is better quoted without: datelines, bylines and guides to pronunciation."""

import re
from collections.abc import Iterator

from services.snippet_filtering.clauses.prose import PARAGRAPH_BREAK
from shared.contracts.blocks import Span
from shared.contracts.excerpts import Prose

# A name in another script is left in, unless its brackets are longer than this.
MAX_FOREIGN_CHARACTERS = 60

_DASH = r"\s*(?:--+|—|–(?= )|(?<= )-(?= ))\s*"
_PLACE_AND_DAY = r"[A-Z][A-Za-z.,' ]{2,45}? \d{1,2}(?:, \d{4})?\.?"
_AGENCY = r"\s*\((?:[A-Z][A-Za-z]*\.? ?){1,4}\)"
_OPENING = re.compile(
    rf"(?:(?:{_PLACE_AND_DAY}|[A-Z]{{3}}[A-Z. ]*(?:, [A-Z][A-Za-z. ]{{1,20}}?)?)"
    rf"(?:{_AGENCY})?{_DASH}"
    rf"|[A-Z][A-Za-z., ]{{2,40}}?\((?:AP|UPI|Reuters|AFP)\){_DASH}"
    r"|By (?:[A-Z][A-Z.'-]+ ){2,4}(?=[A-Z][a-z]|A |I )|Special to (?:[Tt]he )?(?:[A-Z]\w+ )+?Times "
    r"|(?:[-*+•]|\d{1,2}[.)]) +"
    r"|(?:However|Nevertheless|Nonetheless|Moreover|Furthermore|Additionally|In addition|Meanwhile"
    r"|Indeed|Actually|In fact|Also|Still|Thus|Finally|Consequently|As a result), "
    r"|(?:But|And|Yet) )+"
)
_CLOSING = re.compile(
    r"(?:\s*\[(?:\d+|[a-z]|[\w ]+ needed)\])+$"
    r"|\.?\s*By (?:[A-Z][A-Z.'-]+ ?){2,4}$"
    r"|, (?:[\w'’-]+ ){1,4}(?:said|reported|announced|confirmed)(?: (?:today|yesterday))?\.$"
)
_PHONETIC = "\u0250-\u02af\u02c8\u02cc\u02d0"
_GUIDE = re.compile(
    rf"[{_PHONETIC}]|\b(?:[Pp]ronounced|[Pp]ronunciation|IPA)\b|help·info"
    r"|(?:^|: )\[[^\]\d]*[^\x00-\x7f][^\]\d]*\]"
)
_SCRIPTS = "\u0370-\u1dff\u1f00-\u1fff\u2e80-\ud7ff"
_FOREIGN = re.compile(f"[{_SCRIPTS}]")
_BRACKETS = re.compile(r"\s*(?:listen )?\((?P<inside>(?:[^()]|\([^()]*\))*)\)")
_BARE_GUIDE = re.compile(
    rf",? (?:pronounced |IPA: ?)?(?:/[^/]{{0,60}}[{_PHONETIC}][^/]{{0,60}}/"
    rf"|\[[^\]]{{0,60}}[{_PHONETIC}][^\]]{{0,60}}\])"
)
_DATES = re.compile(
    r"(?:^|(?<=[;,)\]/] ))(?:born|b\.|c\.|ca\.|died|\d|[A-Z][a-z]{2,8} \d)(?=[^;]*\d\d)"
    rf"(?:(?!; [^;]*(?::|pronounced))[^:{_PHONETIC}{_SCRIPTS}])*(?=;|$)"
)


def trimmed(sentence: str) -> Span:
    """Without a dateline, a byline or a linking word before it, or its source after it."""
    opening, closing = _OPENING.match(sentence), _CLOSING.search(sentence)
    start, end = opening.end() if opening else 0, closing.start() if closing else len(sentence)
    return (start, end) if start < end else (0, 0)


def wording_of(page: Prose, sentence: Span) -> str:
    text = page.text[slice(*sentence)]
    return text[slice(*trimmed(text))]


def omissions(sentence: str, span: Span) -> list[Span]:
    """The stretches within the span to skip, in order. A life's dates stay."""
    found = [
        *_guides(sentence, span),
        *(m.span() for m in PARAGRAPH_BREAK.finditer(sentence, *span)),
    ]
    merged: list[Span] = []
    for start, end in sorted(found):
        if merged and not any(map(str.isalnum, sentence[merged[-1][1] : start])):
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _guides(sentence: str, span: Span) -> Iterator[Span]:
    if sentence.isascii() and not _GUIDE.search(sentence):
        return
    yield from (guide.span() for guide in _BARE_GUIDE.finditer(sentence, *span))
    for brackets in _BRACKETS.finditer(sentence, *span):
        inside, first = brackets["inside"], brackets.start("inside")
        is_long = len(inside) > MAX_FOREIGN_CHARACTERS
        if not (_GUIDE.search(inside) or (is_long and _FOREIGN.search(inside))):
            continue
        if dates := _DATES.search(inside):
            yield brackets.start(), first + dates.start()
            yield first + dates.end(), brackets.end()
        else:
            yield brackets.span()

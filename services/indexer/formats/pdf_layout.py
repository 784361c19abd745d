"""From a PDF's printed lines back to running text: no headers, whole words, and paragraphs."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from services.indexer.formats.decoding import tidy

# Running headers and footers are this near the top or the bottom, and among the outermost lines.
MARGIN = 0.13
MARGIN_LINES = 2
PARAGRAPH_GAP = 1.35

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_NUMBER = re.compile(r"\d{1,6}")
_PAGE_NUMBER = re.compile(r"\W*(?:page )?(?:\d{1,4}|[ivx]{1,6})(?: ?(?:of|/) ?\d+)?\W*", re.I)
_BULLET = re.compile(r"[•◦▪‣*–-] |\d{1,3}[.)] ")
_SENTENCE_END = re.compile(r"[.!?:][\"'”’)\]]*$")
_OPEN_END = re.compile(r"(?:[,;&-]|\b(?:the|an?|of|in|on|at|by|to|for|from|with|and|or|was|is))$")
_KEEPS_HYPHEN = frozenset(
    """well self half ill twenty thirty forty fifty sixty seventy eighty ninety three four five
    seven eight nine first third high full year""".split()
)


class Line(NamedTuple):
    """`depth`, from the page's top to the line's foot, and `height` are shares of the page."""

    text: str
    left: float
    right: float
    depth: float
    height: float


def page_texts(pages: Sequence[Sequence[Line]]) -> Iterator[str]:
    """Each page's text and its form feed. A sentence may run on across one."""
    bodies = _without_running_lines([[n._replace(text=tidy(n.text)) for n in p] for p in pages])
    known = {word for body in bodies for line in body for word in _WORD.findall(line.text.lower())}
    for body, following in zip(bodies, [*bodies[1:], []], strict=True):
        text = _joined(body, known)
        if not body:
            yield "\f"
        elif not following or _ends_paragraph(body[-1], following[0], body, None):
            yield f"{text}\n\n\f"
        elif (glue := _glue(body[-1].text, following[0].text, known)) != " ":
            rest, _, line = following[0].text.partition(" ")
            following[0] = following[0]._replace(text=line)
            yield f"{text[:-1]}{glue}{rest}\f"
        else:
            yield f"{text}\f"


def _joined(body: Sequence[Line], known: set[str]) -> str:
    steps = [b.depth - a.depth for a, b in pairwise(body) if b.depth > a.depth]
    pitch = min(median(steps), 2.2 * median(line.height for line in body)) if steps else None
    pieces = []
    for line, following in pairwise(body):
        if _ends_paragraph(line, following, body, pitch):
            pieces += [line.text, "\n\n"]
        else:
            glue = _glue(line.text, following.text, known)
            pieces += [line.text if glue == " " else line.text[:-1], glue]
    return "".join(pieces + [line.text for line in body[-1:]])


def _ends_paragraph(line: Line, following: Line, body: Sequence[Line], pitch: float | None) -> bool:
    is_apart = pitch is not None and following.depth - line.depth > PARAGRAPH_GAP * pitch
    is_resized = abs(line.height - following.height) > 0.15 * line.height
    is_open = bool(_OPEN_END.search(line.text))
    if following.text[:1].islower():
        return is_apart and is_resized and not is_open
    if _BULLET.match(following.text):
        return not is_open
    width = max(other.right - other.left for other in body[:100])
    # With room for the next word, the line did not end because it was full.
    word = following.text.partition(" ")[0]
    needed = (following.right - following.left) * (len(word) + 2) / max(len(following.text), 1)
    is_short = line.right - line.left + needed < 0.8 * width
    if _SENTENCE_END.search(line.text):
        return is_apart or is_short or is_resized or pitch is None
    return not is_open and (
        is_apart or is_resized or (is_short and line.right - line.left < width / 2)
    )


def _glue(line: str, following: str, known: set[str]) -> str:
    """What stands for the line end: a space; or, for its hyphen too, a hyphen or nothing."""
    if not (line.endswith(("-", "\u2010")) and line[-2:-1].isalnum() and following[:1].isalnum()):
        return " "
    head, tail = line.rpartition(" ")[2][:-1], _WORD.match(following)
    if not (tail and head[-1].isalpha()):
        return "-"
    if tail[0] in ("and", "or") and f"{head}{tail[0]}".lower() not in known:
        return " "
    before, after = _WORD.findall(head.lower())[-1], tail[0].lower()
    if before + after in known or (head.isupper() and tail[0].isupper()):
        return ""
    is_compound = f"{before}-{after}" in known or before in _KEEPS_HYPHEN or "-" in before
    return "-" if is_compound or tail[0][0].isupper() else ""


def _without_running_lines(pages: Sequence[Sequence[Line]]) -> list[list[Line]]:
    """Lines in the margins that recur: as they are, or with a number that follows the page's."""
    places: dict[tuple[object, ...], set[tuple[int, Line]]] = defaultdict(set)
    for number, page in enumerate(pages):
        for line in _outermost(page):
            for mark in _marks(line, number, _stands_apart(line, page)):
                places[line.depth < 0.5, *mark].add((number, line))
    running: set[tuple[int, Line]] = set()
    for (is_header, *_), found in places.items():
        numbers = {number for number, _ in found}
        if len(numbers) >= 3 or (len(numbers) == 2 and max(numbers) - min(numbers) <= 2):
            # On the first page it is the title too, and interrupts nothing.
            running |= {(n, line) for n, line in found if n or not is_header or _is_folio(line)}
    return [[line for line in page if (n, line) not in running] for n, page in enumerate(pages)]


def _outermost(page: Sequence[Line]) -> Iterator[Line]:
    depths = sorted({round(line.depth, 2) for line in page})
    for line in page:
        depth = round(line.depth, 2)
        if (depth < MARGIN and depth in depths[:MARGIN_LINES]) or (
            depth > 1 - MARGIN and depth in depths[-MARGIN_LINES:]
        ):
            yield line


def _stands_apart(line: Line, page: Sequence[Line]) -> bool:
    """Set off from the text, and unlike a heading no larger than it."""
    gaps = [gap for other in page if (gap := abs(other.depth - line.depth)) > line.height / 2]
    is_small = line.height <= 1.1 * median(other.height for other in page)
    return is_small and min(gaps, default=0) > 2 * line.height


def _marks(line: Line, page: int, stands_apart: bool) -> Iterator[tuple[object, ...]]:
    yield line.text, round(line.depth, 2)
    if _is_folio(line) and not _NUMBER.search(line.text):
        yield "roman", round(line.depth, 2)
    if not _SENTENCE_END.search(line.text):
        for found in _NUMBER.finditer(line.text):
            yield line.text[: found.start()], int(found[0]) - page, line.text[found.end() :]
            # A header may name the section beside the page's number.
            at_an_end = found.start() == 0 or found.end() == len(line.text)
            if at_an_end and stands_apart:
                yield int(found[0]) - page, round(line.depth, 2)


def _is_folio(line: Line) -> bool:
    return bool(_PAGE_NUMBER.fullmatch(line.text))

"""From a page's words to its phrases and lines."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import groupby
from operator import attrgetter, itemgetter

from services.indexer.formats.pdf.shapes import PLACED, SPACED, Face, Line, Phrase, Rule, Word
from services.indexer.formats.raised import raised

# In ems. A gap over WIDE_GAP parts two phrases. One over SEAM may be the edge of a cell.
WIDE_GAP, SEAM = 0.85, 0.42
FIXED_WIDE_GAP = 1.1
SPACE = 0.14

# What leads the eye along a line, or stands for a rule or a blank to be filled. With its first
# character written out, the pattern is searched for much faster.
_LEADER = re.compile(r"[.…_·=*-][.…_·=*-]{3,}")
_BLANK = re.compile(r"\.{4,}|_{4,}|…{2,}")
_BASE, _LEFT = attrgetter("base"), attrgetter("left")


def without_struck(words: list[Word], rules: Sequence[Rule]) -> list[Word]:
    """A rule strikes words out if it runs through their middle, and ends where they do.

    They keep their places, with no text, so that the gap is not taken for a table's.
    """
    if not rules:
        return words
    heights, kept = [rule.at for rule in rules], []
    for (base, face), group in groupby(words, itemgetter(3, 4)):
        run, size = list(group), face.size
        first = bisect_left(heights, base - 0.5 * size)
        last = bisect_left(heights, base - 0.14 * size)
        for rule in rules[first:last]:
            near = [w for w in words if abs(w[3] - base) < size / 2 and _is_under(w, rule)]
            if near and rule.end - rule.start < sum(w[2] - w[1] + size for w in near) + size:
                run = [("", *word[1:]) if _is_under(word, rule) else word for word in run]
        kept += run
    return kept


def _is_under(word: Word, rule: Rule) -> bool:
    return min(word[2], rule.end) - max(word[1], rule.start) > 0.6 * (word[2] - word[1])


def phrases_of(words: Sequence[Word], upright: Sequence[Rule]) -> list[Phrase]:
    """Words are joined in the order in which they are stored, so overprinted texts stay apart."""
    phrases: list[Phrase] = []
    places = [rule.at for rule in upright]
    last = Phrase("", -1e9, -1e9, -1e9, Face(1))
    has_leaders = _LEADER.search("".join(map(itemgetter(0), words)))
    for text, left, right, base, face, lead in _without_leaders(words) if has_leaders else words:
        own = last.face
        is_in_step = face is own and base == last.base and lead != PLACED
        if is_in_step and SPACE < (left - last.right) / face.size <= SEAM:
            # Most words are of this kind, and need only a look for a rule before them.
            is_clear = not places or not _has_between(places, last.right, left)
            if is_clear and text and last.text:
                last.text, last.right = f"{last.text} {text}", right
                continue
        size = own.size if own.size > face.size else face.size
        gap, rise = (left - last.right) / size, (last.base - base) / size
        limit = SEAM if lead == PLACED else WIDE_GAP
        if face.is_fixed or own.is_fixed:
            limit = FIXED_WIDE_GAP
        is_near = -0.5 < gap < limit and -0.62 < rise < 0.62
        if is_near and places and gap > SPACE:
            first = bisect_left(places, last.right - 0.5)
            is_near = not _is_parted(upright, first, left, base - size / 3)
        if not is_near:
            phrases.append(last := Phrase(text, left, right, base, face, len(phrases)))
            continue
        space = " " if last.text and (gap > SPACE or (lead and gap > 0.04)) else ""
        # A spreadsheet sets a figure hard against the text of the next cell.
        if text and space and (gap > SEAM or (lead == PLACED and last.text[-1].isdigit())):
            last.seams.append((len(last.text), last.right, left))
        if text and face is own and not rise:
            last.text += space + text
        elif text:
            _add_unlike(last, text, base, face, space, gap)
        last.right = right
    return [phrase for phrase in phrases if phrase.text]


def lines_of(phrases: Iterable[Phrase]) -> list[Line]:
    """From the top down. Of two phrases that overlap, the later begins a line of its own."""
    lines: list[Line] = []
    for phrase in sorted(phrases, key=_BASE):
        line = lines[-1] if lines else []
        size = min(phrase.face.size, line[0].face.size) if line else 0
        if line and phrase.base - line[0].base <= 0.45 * size:
            edges = phrase.left + size, phrase.right - size
            twin = next((p for p in line if p.right > edges[0] and p.left < edges[1]), None)
            if twin is None:
                line.append(phrase)
                continue
            # Some programs make bold type by printing twice.
            if twin.text == phrase.text:
                continue
        lines.append([phrase])
    for line in lines:
        line.sort(key=_LEFT)
    return lines


def _has_between(places: Sequence[float], left: float, right: float) -> bool:
    return bisect_left(places, left - 0.5) < bisect_left(places, right + 0.5)


def _is_parted(upright: Sequence[Rule], first: int, left: float, height: float) -> bool:
    while first < len(upright) and upright[first].at < left + 0.5:
        if upright[first].start < height < upright[first].end:
            return True
        first += 1
    return False


def _add_unlike(phrase: Phrase, text: str, base: float, face: Face, space: str, gap: float) -> None:
    own = phrase.face
    rise = (phrase.base - base) / max(own.size, face.size)
    if rise > 0.2 and (face.size < 0.95 * own.size or (not space and len(text) < 4)):
        # A mark often stands a hair's breadth from its word.
        phrase.text += space * (gap > 0.2) + raised(text)
    elif rise < -0.15 and own.size < 0.95 * face.size and len(phrase.text) < 5:
        phrase.text, phrase.base, phrase.face = raised(phrase.text) + space + text, base, face
    else:
        size = face.size if len(text) > len(phrase.text) and abs(rise) < 0.1 else own.size
        phrase.text += space + text
        if text[0].isalnum() or any(map(str.isalnum, text)):
            phrase.face = Face(size, own[1] and face[1], own[2] and face[2], own[3] and face[3])


def _without_leaders(words: Sequence[Word]) -> Iterable[Word]:
    """A row of dots, or a blank to be filled, becomes the gap that it stands for."""
    dots: list[Word] = []
    for word in words:
        text = word[0]
        if text == ".":
            dots.append(word)
            continue
        if dots:
            yield from dots if len(dots) < 5 else ()
            dots = []
        if len(text) < 4 or text.isalnum() or not _LEADER.search(text):
            yield word
        elif not _LEADER.fullmatch(text):
            yield from _around_blanks(word)
    yield from dots if len(dots) < 5 else ()


def _around_blanks(word: Word) -> Iterable[Word]:
    text, left, right, base, face, lead = word
    parts = _BLANK.split(text)
    if len(parts) != 2:
        yield word
        return
    before, after = (min(len(part) * face.size / 2, (right - left) / 3) for part in parts)
    if parts[0]:
        yield parts[0], left, left + before, base, face, lead
    if parts[1]:
        yield parts[1], right - after, right, base, face, SPACED

"""Check boxes: what is ticked stays in its place, and the rest is listed after it as not ticked."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from services.indexer.formats.pieces import Labelled, Piece

TICKED, UNTICKED = "☒", "☐"
MAX_LABEL_CHARACTERS = 60
# In a form field of Word's, this result means that the field's default holds.
UNSET_RESULT = 25
UNKNOWN_TICKS = "it does not show which of its boxes are ticked. Save it as .docx."
# The boxes of the Wingdings fonts, which programs store as characters for private use.
SYMBOL_BOXES = {
    **dict.fromkeys("\uf0fe\uf0fd\uf078\uf052\uf053\uf054", TICKED),
    **dict.fromkeys("\uf0a8\uf06f\uf0a3\uf071", UNTICKED),
}

_SAME = str.maketrans(SYMBOL_BOXES | dict.fromkeys("☑🗹🗷⊠", TICKED) | dict.fromkeys("□❑❏", UNTICKED))
_ANY = re.compile(f"[{TICKED}{UNTICKED}{''.join(map(chr, _SAME))}]|\\[[ xX]\\] ")
_TYPED = re.compile(r"(?<!\S)\[([ xX])\](?= \w)")
_BOX = re.compile(f"([{TICKED}{UNTICKED}])")


class _Choice(NamedTuple):
    """A question, which may be empty, and the labels of its boxes."""

    lead: str
    ticked: list[str]
    unticked: list[str]


def box(is_ticked: bool) -> str:
    return TICKED if is_ticked else UNTICKED


def with_ticks_settled(pieces: Sequence[Piece]) -> Sequence[Piece]:
    """A form on which nothing is ticked is left as it is."""
    boxed = {n: _with_plain_boxes(p) for n, p in enumerate(pieces) if _has(_ANY, p)}
    if not any(TICKED in piece.words or TICKED in str(piece.cells) for piece in boxed.values()):
        return pieces
    settled: list[Piece] = []
    unticked: list[str] = []
    level = 0
    for number, piece in enumerate(pieces):
        piece = boxed.get(number, piece)
        if option := _lone_option(piece):
            level = piece.level
            unticked += option.unticked
            settled += (Piece("item", label, level, mark="- ") for label in option.ticked)
            continue
        settled += _not_ticked(unticked, level)
        unticked = []
        settled += _settled(piece) if _has(_BOX, piece) else [piece]
    return settled + _not_ticked(unticked, level)


def _has(pattern: re.Pattern[str], piece: Piece) -> bool:
    if piece.cells:
        return any(pattern.search(text) for cell in piece.cells for text in cell)
    return piece.kind in ("paragraph", "item") and bool(pattern.search(piece.words))


def _with_plain_boxes(piece: Piece) -> Piece:
    def plain(words: str) -> str:
        first = _TYPED.search(words)
        # In the midst of a sentence, brackets are something else.
        if first and words[: first.start()].rstrip()[-1:] in ("", ":", "?"):
            words = _TYPED.sub(lambda typed: box(typed[1] != " "), words)
        return words.translate(_SAME)

    cells = [(plain(heading), plain(value)) for heading, value in piece.cells]
    piece = piece._replace(words=plain(piece.words), cells=cells)
    # A table that only lines up the boxes and their labels says no more than a line of them.
    texts = [text for cell in cells for text in cell if text]
    is_line = piece.kind == "field" or not any(heading for heading, _ in cells)
    if cells and is_line and _has(_BOX, piece):
        is_led = not _BOX.search(texts[0]) and len(texts[1]) > 1 and texts[0][-1] not in ":?"
        return Piece("paragraph", " ".join([texts[0] + ":" * is_led, *texts[1:]]), piece.level)
    return piece


def _lone_option(piece: Piece) -> _Choice | None:
    """One of a list that has an option on each line."""
    if piece.cells or not _has(_BOX, piece) or len(_BOX.findall(piece.words)) > 1:
        return None
    (choice,) = _choices(piece.words)
    return None if choice.lead else choice


def _settled(piece: Piece) -> Iterator[Piece]:
    if piece.cells:
        yield from _settled_row(piece)
        return
    for lead, ticked, unticked in _choices(piece.words):
        if lead.isspace():
            continue
        chosen = ", ".join(ticked) or "nothing is ticked"
        if lead.endswith(":") and len(lead) <= MAX_LABEL_CHARACTERS and not piece.mark:
            yield Piece("field", level=piece.level, cells=[(lead.rstrip(": "), chosen)])
        elif lead or ticked:
            yield piece._replace(words=f"{lead} {chosen}".strip())
        yield from _not_ticked(unticked, piece.level)


def _settled_row(piece: Piece) -> Iterator[Piece]:
    cells: list[Labelled] = []
    unticked: list[str] = []
    for heading, value in piece.cells:
        if _BOX.search(value):
            choices = list(_choices(value))
            unticked += [label for choice in choices for label in choice.unticked]
            value = " ".join(f"{c.lead} {', '.join(c.ticked)}".strip() for c in choices)
            value = value or "nothing is ticked" * bool(heading)
        cells += [(heading, value)] if value else []
    yield piece._replace(cells=cells)
    yield from _not_ticked(unticked, piece.level)


def _choices(words: str) -> Iterator[_Choice]:
    lead, *rest = (part.strip(" ,;/|") for part in _BOX.split(words))
    boxes, labels = rest[::2], rest[1::2]
    if not any(labels) and len(boxes) == 1 and (not lead or lead[-1] in ":?"):
        # A box with no words beside it says something only in a table, under its heading.
        yield _Choice(lead or " ", ["ticked" if boxes[0] == TICKED else "not ticked"], [])
        return
    if not labels[-1]:
        # Each box follows its label: "Smoker: Yes ☐ No ☒".
        cut = max(lead.rfind(":"), lead.rfind("?")) + 1
        lead, labels = lead[:cut], [lead[cut:].strip(), *labels[:-1]]
    choice = _Choice(lead, [], [])
    for number, (sign, label) in enumerate(zip(boxes, labels, strict=True), 1):
        following = ""
        if number < len(boxes) and label[-1:] in (":", "?") and " " in label:
            label, _, following = label.partition(" ")
        (choice.ticked if sign == TICKED else choice.unticked).extend(filter(None, [label]))
        if following:
            yield choice
            choice = _Choice(following, [], [])
    yield choice


def _not_ticked(labels: list[str], level: int) -> list[Piece]:
    listed = ", ".join(label.rstrip(".") for label in labels)
    return [Piece("paragraph", f"Not ticked: {listed}.", level)] if labels else []

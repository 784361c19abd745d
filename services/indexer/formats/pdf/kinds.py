"""What a printed paragraph is: a heading, an item, a field, a listing or running text."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from services.indexer.formats.pdf.hyphens import running_text
from services.indexer.formats.pdf.paragraphs import BOX_TITLE, BULLET, LABELLED, PRICED, Paragraph
from services.indexer.formats.pdf.shapes import Face, Page, Phrase
from services.indexer.formats.pieces import Piece

MAX_HEADING_CHARACTERS = 150
MAX_PLAIN_HEADING_CHARACTERS = 80
MAX_VALUE_CHARACTERS = 80
LARGER = 1.13

_NUMBERED = re.compile(r"[A-Z]?\d{1,2}((?:\.\d{1,2})*)\.? ")
_CAPTION = re.compile(r"(?:Fig(?:ure|\.)?|Table|Example|Listing) (?:[A-Z]?\d|[A-Z]\b|[IVX]+\b)")


def body_face(pages: Iterable[Page]) -> Face:
    """The size of most of the text. It is of fixed width only if nearly all is, as on a receipt."""
    sizes, fixed = Counter[float](), 0
    for phrase in (phrase for page in pages for line in page.lines for phrase in line):
        sizes[phrase.face.size] += len(phrase.text)
        fixed += len(phrase.text) * phrase.face.is_fixed
    size = sizes.most_common(1)[0][0] if sizes else 10
    return Face(size, is_fixed=fixed > 0.85 * sizes.total())


class Kinds:
    """A heading's level is the rank of its size among those of the document's headings."""

    def __init__(self, paragraphs: Iterable[Paragraph], body: Face, known: set[str]) -> None:
        self._body, self._known = body, known
        ranks = {self._rank(paragraph) for paragraph in paragraphs if self._is_heading(paragraph)}
        self._levels = {rank: level for level, rank in enumerate(sorted(ranks), 1)}

    def piece(self, paragraph: Paragraph) -> Piece:
        lines = paragraph.lines
        if not self._body.is_fixed and all(line.face.is_fixed for line in lines):
            return Piece("code", _listing(lines, paragraph.page_starts))
        words = running_text([line.text for line in lines], self._known, paragraph.page_starts)
        if self._is_heading(paragraph):
            return Piece("heading", words, self._levels[self._rank(paragraph)])
        if (bullet := BULLET.match(words)) and words[bullet.end() :]:
            mark = bullet[0] if any(map(str.isalnum, bullet[0])) else "- "
            return Piece("item", words[bullet.end() :], mark=mark)
        pair = LABELLED.fullmatch(words) or PRICED.fullmatch(words)
        is_one_value = len(lines) == 1 and words[-1] not in ".:"
        if pair and is_one_value and len(pair[2]) <= MAX_VALUE_CHARACTERS:
            return Piece("field", cells=[(pair[1], pair[2])])
        words += ":" * bool(BOX_TITLE.fullmatch(words))
        return Piece("paragraph", words, is_bold=all(line.face.is_bold for line in lines))

    def _rank(self, heading: Paragraph) -> tuple[int, int]:
        """Among headings of one size, a longer number and lighter type stand lower."""
        face, number = heading.lines[0].face, _NUMBERED.match(heading.lines[0].text)
        depth = number[1].count(".") if number else 5 if face.is_bold else 6
        return -round(face.size), 0 if self._is_large(face) else depth

    def _is_large(self, face: Face) -> bool:
        return face.size > LARGER * self._body.size

    def _is_heading(self, paragraph: Paragraph) -> bool:
        lines, face = paragraph.lines, paragraph.lines[0].face
        if (
            len(lines) > 3
            or paragraph.page_starts
            or not (face.is_bold or face.is_italic or self._is_large(face))
        ):
            return False
        words = " ".join(line.text for line in lines)
        if sum(map(str.isalpha, words)) < 3 or _CAPTION.match(words) or BOX_TITLE.fullmatch(words):
            return False
        if words[-1] in ".,;" or words[0].islower() or words[0] in "•-–☐☒":
            return False
        pair = LABELLED.fullmatch(words)
        if self._is_large(face):
            is_field = pair and (face.size < 1.4 * self._body.size or pair[2][-1].isdigit())
            return len(words) <= MAX_HEADING_CHARACTERS and not (
                is_field and not _NUMBERED.match(words)
            )
        is_alike = all(line.face[1:3] == face[1:3] for line in lines) and not face.is_fixed
        is_plain = (
            face.size > 0.95 * self._body.size and not pair and (face.is_bold or len(lines) == 1)
        )
        return is_alike and is_plain and len(words) <= MAX_PLAIN_HEADING_CHARACTERS


def _listing(lines: Sequence[Phrase], page_starts: Sequence[int]) -> str:
    """With its indentation, at six tenths of an em to the character."""
    edge = min(line.left for line in lines)
    return "\n".join(
        "\f" * (number in page_starts)
        + " " * min(40, round((line.left - edge) / (0.6 * line.face.size)))
        + line.text
        for number, line in enumerate(lines)
    ).lstrip(" ")

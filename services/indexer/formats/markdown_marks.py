"""Taking out of Markdown what would be misread in its source: struck text, and raised figures."""

import re

from services.indexer.formats.files import File
from services.indexer.formats.raised import DOWN, UP, notes_among, without_note_marks
from shared.documents.markdown import markdown_blocks

_HINT = re.compile(r"~~|<(?:del|s|strike|sup)>|\S\[\^", re.IGNORECASE)
_MARKED = re.compile(
    r"(?P<code>(?<!`)(`{1,3})(?!`).{1,300}?\2)"
    r"|(?P<struck>(?<![~\\])~~(?=[^\s~])(?:[^~\n]|\n(?!\n)){1,2000}(?<!\s)~~(?!~)"
    r"|<(?P<tag>del|s|strike)>(?:(?!\n\n)[^<]){0,2000}</(?P=tag)>) ?"
    r"|(?<=\S)(?P<note>\[\^[\w-]{1,30}\])"
    r"|(?P<before>[^\s<>`]{0,24})<sup>(?P<raised>[^<>\n]{1,30})</sup>",
    re.IGNORECASE,
)


def as_rendered(file: File, text: str) -> str:
    """Code is left as it is."""
    if not _HINT.search(text):
        return text
    blocks = markdown_blocks(text)
    noted = notes_among(
        re.sub("^<sup>(.*?)</sup>", rf"{UP}\1{DOWN}", text[b.start : b.start + 30]) for b in blocks
    )

    def rendered(found: re.Match[str]) -> str:
        if found["struck"]:
            file.note_struck()
        if found["raised"]:
            return without_note_marks(f"{found['before']}{UP}{found['raised']}{DOWN}", noted)
        return found["code"] or ""

    parts, done = [], 0
    for block in blocks:
        if block.kind != "code" and _HINT.search(text, block.start, block.end):
            parts += [
                text[done : block.start],
                _MARKED.sub(rendered, text[block.start : block.end]),
            ]
            done = block.end
    return "".join([*parts, text[done:]])

"""A passage's heading or term, and the text under it."""

import re

from shared.contracts.excerpts import Passage
from shared.language.terms import stems

# "7.", "7)", "19.3.1", "F.2." or "Chapter 7:". The number in "404 errors" is part of the name.
_NUMBERING = re.compile(
    r"^(?:(?:Chapter|Section|Part|Appendix)\s+(?:[\d.]*\d|[IVX]+|[A-Z])[.:]"
    r"|(?:\d{1,2}|[A-Z])(?:\.\d{1,3})+\.?|\d{1,3}[.)])\s+"
)
_LAST_PARENTHESIS = re.compile(r"\([^()]*\)$")


def heading_name(heading: str) -> str:
    """What a heading names: "19.3.1. max_connections (integer)" gives "max_connections"."""
    unnumbered = _NUMBERING.sub("", heading.strip())
    return _LAST_PARENTHESIS.sub("", unnumbered).strip() or unnumbered


def heading_of(passage: Passage) -> str:
    """The nearest one. A title may itself be a path."""
    return passage.path.rpartition(" > ")[2]


def is_faq_entry(passage: Passage) -> bool:
    return heading_of(passage).endswith("?")


def content_start(passage: Passage) -> int:
    """Where its text begins, after the headings and terms that open it."""
    if not passage.blocks:
        return 0
    content = (block for block in passage.blocks if block.kind not in ("heading", "term"))
    return next((block.start for block in content), len(passage.text))


def body_of(passage: Passage) -> str:
    """From `content_start` on, but without a mark such as a bullet."""
    start = content_start(passage)
    return passage.text[next((b.content[0] for b in passage.blocks if b.start == start), start) :]


def is_entry_for(name: str, passage: Passage) -> bool:
    """Whether it opens with that name as its term or heading. The option "--name" is another."""
    if not (passage.section and content_start(passage)):
        return False
    own = heading_name(passage.section[-1])
    return not own.startswith("-") and bool(wanted := stems(name)) and stems(own) == wanted

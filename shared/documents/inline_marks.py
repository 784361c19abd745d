"""Markdown's marks within a line: emphasis, backticks, links and tags."""

import html
import re

from shared.contracts.blocks import Span

_CODE = re.compile(r"(?<!`)(`{1,3})(?!`)(.{1,300}?)\1")
_LINK = re.compile(r"!?\[([^\[\]]*+)\](?:\([^()]*+\)|\[[^\[\]]*+\])")
_TAG = re.compile(
    r"</?(?:a|b|br|center|code|details|div|em|h[1-6]|i|img|kbd|p|picture|small|source|span|strong"
    r"|sub|summary|sup)(?:\s[^<>]*+)?/?>",
    re.IGNORECASE,
)
_EMPHASIS = re.compile(r"(?<![\w\\*])(\*{1,3}|_{1,3}|~~)(?=[^\s*_])(.{1,300}?)(?<=\S)\1(?![\w*])")
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_WRAPPED = re.compile(r"(\*{1,3}|`)([^*`\s](?:[^*`]*[^*`\s])?)\1")
# Code is set aside under this character while the marks around it are removed.
_HELD = "\x00"


def without_marks(source: str) -> str:
    """The words as a reader sees them. What stands in backticks is kept as it is."""
    source = " ".join(source.replace(_HELD, " ").split())
    code = (found[2].strip() for found in _CODE.finditer(source))
    text = _TAG.sub("", _LINK.sub(r"\1", _CODE.sub(_HELD, source)))
    text = html.unescape(_ESCAPE.sub(r"\1", _EMPHASIS.sub(r"\2", text)))
    return " ".join(re.sub(_HELD, lambda _: next(code, ""), text).split())


def slug(heading: str) -> str:
    """The anchor that GitHub gives a heading."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def trimmed(text: str, start: int, end: int) -> Span:
    """The span without the white space at its ends."""
    piece = text[start:end]
    start += len(piece) - len(piece.lstrip())
    return start, start + len(piece.strip())


def unwrapped(text: str, start: int, end: int) -> Span:
    """The span without the asterisks or backticks that enclose all of it."""
    found = _WRAPPED.fullmatch(text, start, end)
    return found.span(2) if found else (start, end)

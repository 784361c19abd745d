"""markdown-it-py, set up to find blocks and their lines. Marks within a line are not parsed."""

import re
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.rules_block import StateBlock, fence, heading, lheading, list_block

_FENCE = re.compile(r"(```|~~~)[\w+#. -]{0,30}")
_UNDERLINE = re.compile(r"={3,}|-{3,}")
_ITEM = re.compile(r"(?:[-*+]|\d{1,3}[.)])[ \t]")
_MAX_UNDERLINED_CHARACTERS = 100
_INTERRUPTS = ["paragraph", "blockquote"]


@cache
def markdown_parser() -> MarkdownIt:
    return _compiled(_parser())


@cache
def cautious_parser() -> MarkdownIt:
    """For text that may not be Markdown, in which only the unmistakable marks count."""
    parser = _parser().disable(["code", "html_block"])
    rules = parser.block.ruler
    rules.at("fence", _closed_fence, {"alt": [*_INTERRUPTS, "list"]})
    rules.at("heading", _heading_at_margin, {"alt": _INTERRUPTS})
    rules.at("list", _list_not_year, {"alt": _INTERRUPTS})
    rules.at("lheading", _short_underlined_line)
    return _compiled(parser)


def _compiled(parser: MarkdownIt) -> MarkdownIt:
    """A parser compiles its rules at first use, which two threads must not do at once."""
    parser.parse("text")
    return parser


def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark").enable("table").disable(["inline", "text_join", "reference"])


def _line(state: StateBlock, number: int) -> str:
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]].rstrip()


def _closed_fence(state: StateBlock, line: int, last: int, silent: bool) -> bool:
    opening = _FENCE.fullmatch(_line(state, line))
    is_closed = opening is not None and state.src.find(opening[1], state.eMarks[line]) >= 0
    return is_closed and fence(state, line, last, silent)


def _heading_at_margin(state: StateBlock, line: int, last: int, silent: bool) -> bool:
    return state.sCount[line] < 4 and heading(state, line, last, silent)


def _list_not_year(state: StateBlock, line: int, last: int, silent: bool) -> bool:
    return bool(_ITEM.match(_line(state, line))) and list_block(state, line, last, silent)


def _short_underlined_line(state: StateBlock, line: int, last: int, silent: bool) -> bool:
    words = _line(state, line)
    return (
        line + 1 < last
        and len(words) <= _MAX_UNDERLINED_CHARACTERS
        and not words.endswith((".", ","))
        and bool(_UNDERLINE.fullmatch(_line(state, line + 1)))
        and lheading(state, line, line + 2, silent)
    )

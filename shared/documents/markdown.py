"""Blocks over Markdown's own source."""

import re
from collections import Counter
from itertools import accumulate

from markdown_it.token import Token

from shared.contracts.blocks import Block, BlockKind, Span
from shared.documents.front_matter import front_matter
from shared.documents.inline_marks import slug, trimmed, without_marks
from shared.documents.markdown_parsers import cautious_parser, markdown_parser
from shared.documents.markdown_terms import with_terms
from shared.documents.pipe_tables import column_headings, table_row

_OWN_ANCHOR = re.compile(r"\{:? ?#([\w.:-]{1,200}) ?\}$")
_TAG_ANCHOR = re.compile(r"""<\w+ (?:[^<>]{0,200} )?(?:id|name)=["']([^"'<>]{1,200})""")
_HTML_HEADING = re.compile(r"<h([1-6])(?: [^<>]*+)?>(.{1,500})</h\1>", re.IGNORECASE | re.DOTALL)
# Comments, the targets of links, and entries of a table of contents.
_UNSEEN = re.compile(
    r"<!--(?:(?!-->).)*+-->|(?:\[[^\]^]++\]: *+\S++(?: +\".*?\")?\s*+)++", re.DOTALL
)
_CONTENTS_ENTRY = re.compile(r"\[[^\[\]]++\]\(#[^()]*+\)")
_WORD = re.compile(r"[^\W_]")


def markdown_blocks(text: str, is_certain: bool = True) -> list[Block]:
    """Unless it `is_certain` that the text is Markdown, indentation and tags mean nothing."""
    # Each replacement keeps the length, and so the offsets.
    text = text.replace("\r\n", " \n").replace("\r", "\n").replace("\f", " ").replace("\x00", "?")
    fields, body = front_matter(text)
    source = "\n" * text.count("\n", 0, body) + text[body:]
    tokens = (markdown_parser() if is_certain else cautious_parser()).parse(source)
    reader = _Reader(text, body, is_certain)
    for number, token in enumerate(tokens):
        reader.take(token, tokens[number - 1], tokens[min(number + 1, len(tokens) - 1)])
    reader.pass_over(len(text), len(text))
    return fields + with_terms(text, reader.blocks)


class _Reader:
    def __init__(self, text: str, start: int, is_certain: bool) -> None:
        self.blocks: list[Block] = []
        self._text = text
        self._is_certain = is_certain
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self._done = start
        self._columns: list[str] = []
        self._slugs = Counter[str]()

    def take(self, token: Token, before: Token, after: Token) -> None:
        if not token.map:
            return
        first, last = token.map
        match token.type:
            case "heading_open":
                self._heading(self._lines(first, last), after.content, int(token.tag[1]))
            case "paragraph_open":
                kind: BlockKind = "item" if before.type == "list_item_open" else "paragraph"
                self._prose(kind, first, last, after.content)
            case "html_block":
                self._html(first, last, token.content.strip())
            case "code_block":
                self._add("code", self._lines(first, last))
            case "fence" if lines := token.content.rstrip().count("\n") + bool(
                token.content.strip()
            ):
                inner = self._line_starts[first + 1], self._lines(first + 1, first + 1 + lines)[1]
                self._add("code", self._lines(first, last), inner)
            case "table_open" if last - first > 2 and self._has_pipe(first + 2):
                self._columns = column_headings(self._text, self._lines(first, first + 1))
                self.pass_over(*self._lines(first, first + 2))
            case "table_open":
                # With no row below it, the heading row is kept as text.
                self._columns = []
            case "tr_open" if before.type != "thead_open":
                self.pass_over(*(line := self._lines(first, last)))
                self.blocks += filter(None, [table_row(self._text, line, self._columns)])

    def pass_over(self, start: int, end: int) -> None:
        """Words that the parser left out before here, as when nested too deeply, are kept."""
        if _WORD.search(self._text, self._done, start):
            first, last = trimmed(self._text, self._done, start)
            self.blocks.append(Block(kind="paragraph", start=first, end=last))
        self._done = end

    def _lines(self, first: int, last: int) -> Span:
        return trimmed(self._text, self._line_starts[first], self._line_starts[last] - 1)

    def _has_pipe(self, line: int) -> bool:
        return self._text.find("|", *self._lines(line, line + 1)) >= 0

    def _add(self, kind: BlockKind, span: Span, inner: Span | None = None) -> None:
        start, end = span
        if start < end:
            self.pass_over(start, end)
            inner = inner if inner and inner != span and start <= inner[0] < inner[1] else None
            self.blocks.append(Block(kind=kind, start=start, end=end, inner=inner))

    def _heading(self, span: Span, words: str, level: int) -> None:
        own = _OWN_ANCHOR.search(words)
        words = words[: own.start()].rstrip() if own else words
        if not (name := without_marks(words)):
            self.pass_over(*span)
            return
        anchor = slug(name[:200])
        repeats = self._slugs[anchor]
        self._slugs[anchor] += 1
        anchor += f"-{repeats}" if repeats else ""
        own = own or _TAG_ANCHOR.search(self._text, *span)
        at = self._text.find(words, *span)
        self._add("heading", span, (at, at + len(words)))
        self.blocks[-1] = self.blocks[-1].but(level=level, anchor=own[1] if own else anchor or None)

    def _prose(self, kind: BlockKind, first: int, last: int, words: str) -> None:
        span = self._lines(first, last)
        is_entry = kind == "item" and _CONTENTS_ENTRY.fullmatch(words)
        if is_entry or (self._is_certain and _is_unseen(words)):
            self.pass_over(*span)
            return
        opening = words.partition("\n")[0].rstrip()
        self._add(kind, span, (self._lines(first, first + 1)[1] - len(opening), span[1]))

    def _html(self, first: int, last: int, markup: str) -> None:
        if heading := _HTML_HEADING.fullmatch(markup):
            self._heading(self._lines(first, last), heading[2].strip(), int(heading[1]))
        elif markup.lower().startswith(("<script", "<style")):
            self.pass_over(*self._lines(first, last))
        else:
            self._prose("paragraph", first, last, markup)


def _is_unseen(words: str) -> bool:
    """A closing </details> stays, to show where its term's description ends."""
    if not words.startswith(("<", "[")) or "</details>" in words:
        return False
    return bool(_UNSEEN.fullmatch(words)) or not without_marks(words)

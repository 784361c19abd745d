"""A document's text, made safe for a terminal and fitted to its width."""

import re
import textwrap

# A line this short was ended on purpose, as in an address, unless a sentence runs on from it.
SHORT_LINE = 40

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line, in which a document's escape sequences cannot drive the terminal."""
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


def code_lines(code: str) -> list[str]:
    """Never wrapped, so that a command can be copied."""
    lines = textwrap.dedent("\n".join(code.expandtabs(4).splitlines())).strip("\n").split("\n")
    return [_CONTROL.sub("\ufffd", line.rstrip()) for line in lines]


def wrapped(text: str, width: int, marker: str = "") -> list[str]:
    """`marker` opens the first line, and the rest are indented to match. No word is broken."""
    lines = [
        part
        for line in _intended_lines(text)
        for part in textwrap.wrap(
            line, max(width - len(marker), 20), break_long_words=False, break_on_hyphens=False
        )
    ]
    return [(" " * len(marker) if n else marker) + line for n, line in enumerate(lines)]


def shortened(text: str, width: int) -> str:
    line = printable(text)
    return line if len(line) <= width else f"{line[: width - 3].rsplit(' ', 1)[0]}..."


def indented(lines: list[str], by: int) -> list[str]:
    return [line and " " * by + line for line in lines]


def _intended_lines(text: str) -> list[str]:
    """Without the line ends that only fitted the file to its author's screen."""
    lines: list[str] = []
    previous = ""
    for line in map(printable, text.splitlines()):
        if previous and line and (len(previous) >= SHORT_LINE or line[0].islower()):
            lines[-1] += f" {line}"
        else:
            lines.append(line)
        previous = line
    return lines

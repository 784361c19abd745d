"""Joining printed lines, with the words that a hyphen has broken made whole."""

import re
from collections.abc import Collection, Iterable, Sequence

from services.indexer.formats.raised import DOWN, UP

_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_KEEPS_HYPHEN = frozenset(
    """well self half ill twenty thirty forty fifty sixty seventy eighty ninety three four five
    seven eight nine first third high full year""".split()
)


def known_words(texts: Iterable[str]) -> set[str]:
    """How a document spells a word elsewhere says whether its hyphen belongs to it."""
    return set(_WORD.findall(" ".join({*" ".join(texts).lower().split()})))


def running_text(lines: Sequence[str], known: set[str], page_starts: Collection[int] = ()) -> str:
    """Each line in `page_starts` gets a form feed: before it, or after a word that it ends."""
    parts = list(lines[:1])
    for number, line in enumerate(lines[1:], 1):
        between = _glue(lines[number - 1], line, known)
        if lines[number - 1].endswith("-" + DOWN) and line.startswith(UP):
            # Browsers break a line after the minus sign of an exponent.
            between = DOWN
        if between != " ":
            parts[-1] = parts[-1][:-1]
        if number not in page_starts:
            parts.append(between + line)
        elif between == " ":
            parts.append("\f" + line)
        else:
            rest, _, line = line.partition(" ")
            parts.append(f"{between}{rest}\f{line}")
    return "".join(parts)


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

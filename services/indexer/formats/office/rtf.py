"""An RTF file, rewritten so that anydoc reads what Word shows with changes accepted."""

import re

from services.indexer.formats.files import File
from services.indexer.formats.office.symbols import UNKNOWN_SIGNS
from services.indexer.formats.ticks import UNKNOWN_TICKS, UNSET_RESULT, box

TRACKED_NUMBERS = (
    "it has tracked deletions, and a deleted clause still counts in the numbering. "
    "Accept them, or save it as .docx."
)

_FIELD = re.compile(rb"(?=\{\\field\b)")
_RESULT = re.compile(rb"\\fldrslt(?:[\s{]|\\[a-z]++-?\d*+)*+[^}]")
# The first choice passes over a backslash that is itself text.
_DELETED = re.compile(rb"\\\\|\\deleted(?![a-z])")
_HEADING_STYLE = re.compile(
    rb"(\{\\s\d+)(?=\\[^{};]{0,600} (?:heading ([1-9])|title);)", re.IGNORECASE
)
_SYMBOL_FONT = re.compile(rb"\{\\f(\d+)\\[^;]{0,200}?[ }](?:Symbol|Wingdings ?\d?)[;{]")
# A font, any other settings, and then a letter.
_LETTER_IN_FONT = re.compile(
    rb"\\f(\d+)(?:\s*\\(?!f\d)[a-z]++-?\d*+){0,20}\s+[a-zA-Z](?![^{}\\]{0,40};)"
)
_STRUCTURE = re.compile(rb"\\[\\{}]|\{\\(shptxt|shprslt)(?![a-z])|[{}]|\\(par|cell)(?![a-z])")


def prepare_rtf(file: File, source: bytes) -> bytes:
    # Some programs pad the file, after its last brace.
    if not source.rstrip(b"\x00\x1a \t\r\n").endswith(b"}"):
        file.note("it seems to be cut short, so its end may be missing.")
    if b"\\deleted" in source:
        file.note(TRACKED_NUMBERS)
    if not set(_SYMBOL_FONT.findall(source)).isdisjoint(_LETTER_IN_FONT.findall(source)):
        file.note(UNKNOWN_SIGNS)
    source = _DELETED.sub(lambda word: word[0].replace(b"deleted", b"strike"), source)
    source = _HEADING_STYLE.sub(_with_outline_level, source)
    if b"\\shptxt" in source:
        source = _with_text_boxes(source)
    return _with_fields_filled(file, source) if b"FORM" in source else source


def _with_outline_level(style: re.Match[bytes]) -> bytes:
    """anydoc knows a heading by its level, and some programs give only the style's name."""
    return b"%b\\outlinelevel%d" % (style[1], int(style[2] or 1) - 1)


def _with_fields_filled(file: File, source: bytes) -> bytes:
    """A check box or a drop-down list keeps its state apart from the text."""
    first, *fields = _FIELD.split(source)
    for number, field in enumerate(fields):
        head = field[:10_000].partition(b"\\fldrslt")[0]
        result, default = (re.search(rb"\\ff%bres(\d{1,4})" % n, head) for n in (b"", b"def"))
        state = result if result and int(result[1]) != UNSET_RESULT else default
        chosen = int(state[1]) if state else 0
        if b"FORMCHECKBOX" in head and not (result or default):
            file.note(UNKNOWN_TICKS)
        elif b"FORMCHECKBOX" in head:
            fields[number] = b"{\\uc1\\u%d?}" % ord(box(bool(chosen))) + field
        elif b"FORMDROPDOWN" in head and not _RESULT.search(field[:10_000]):
            entries = re.findall(rb"\\ffl ([^{}]*)", head)
            fields[number] = b"{%b}" % b"".join(entries[chosen : chosen + 1]) + field
    return b"".join([first, *fields])


def _with_text_boxes(source: bytes) -> bytes:
    """Each shape's text is moved to after the paragraph that anchors it.

    The copy of it that is kept for older programs is dropped.
    """
    written: list[bytes] = []
    waiting: list[bytes] = []
    depth = copied = 0
    # The name, depth and start of the shape's part that is being passed over.
    part: tuple[bytes, int, int] | None = None
    for token in _STRUCTURE.finditer(source):
        depth += token[0].startswith(b"{") - (token[0] == b"}")
        if part and depth < part[1]:
            name, _, start = part
            if name == b"shptxt":
                waiting.append(b"{\\pard\\plain " + source[start : token.start()] + b"\\par}")
            part, copied = None, token.end()
        elif not part and token[1] in (b"shptxt", b"shprslt"):
            written.append(source[copied : token.start()])
            part = token[1], depth, token.end()
        elif not part and waiting and (token[2] == b"par" or depth == 0):
            written += [source[copied : token.start()], b"\\par ", *waiting]
            copied, waiting = token.end() if token[2] else token.start(), []
    return b"".join([*written, source[copied:]])

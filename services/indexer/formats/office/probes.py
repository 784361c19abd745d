"""Finding the text that is raised, lowered or hidden, of which anydoc says nothing.

It does say what is struck out. So a copy of the file, a probe, is changed to strike out such text,
and what is struck in the probe alone is that text. This way anydoc works out the styles.
"""

import re
from collections.abc import Sequence

# What to look for in a file's bytes, and what strikes the same text out.
Changes = Sequence[tuple[bytes, bytes]]

_ODF_STRIKE = b'style:text-line-through-style="solid"'
_ODF_UNSTRUCK = (rb'style:text-line-through-\w+="none"', b"")
_ODF_RAISED = [(rb'style:text-position="(?:super|[1-9]\d)[^"]*"', _ODF_STRIKE), _ODF_UNSTRUCK]
# Word 97's property codes, from [MS-DOC] 2.6.1. One that is hit by chance spoils only the probe.
_DOC_STRIKE = b"\x37\x08\x01"
_RTF_END = rb"(?![a-z\d])"

RAISED: dict[str, Changes] = {
    "docx": [
        (rb'<w:vertAlign w:val="superscript" ?/>', b"<w:strike/>"),
        (rb'<w:strike w:val="(?:0|false)" ?/>', b""),
    ],
    "pptx": [(rb' baseline="[1-9]\d*"', b' strike="sngStrike"'), (rb' strike="noStrike"', b"")],
    "odt": _ODF_RAISED,
    "odp": _ODF_RAISED,
    "rtf": [
        (rb"\\(?:super|up(?:[4-9]|[1-9]\d+))" + _RTF_END, rb"\\strike"),
        (rb"\\(?:nosupersub|super0|up0)" + _RTF_END, rb"\\strike0"),
    ],
    "doc": [(rb"\x48\x2a\x01", _DOC_STRIKE)],
}
_ODF_LOWERED = [(rb'style:text-position="(?:sub|-[1-9])[^"]*"', _ODF_STRIKE), _ODF_UNSTRUCK]
LOWERED: dict[str, Changes] = {
    "docx": [(rb'<w:vertAlign w:val="subscript" ?/>', b"<w:strike/>"), *RAISED["docx"][1:]],
    "pptx": [(rb' baseline="-[1-9]\d*"', b' strike="sngStrike"'), *RAISED["pptx"][1:]],
    "odt": _ODF_LOWERED,
    "odp": _ODF_LOWERED,
    "rtf": [
        (rb"\\sub" + _RTF_END, rb"\\strike"),
        (rb"\\(?:nosupersub|sub0)" + _RTF_END, rb"\\strike0"),
    ],
    "doc": [(rb"\x48\x2a\x02", _DOC_STRIKE)],
}
HIDDEN: dict[str, Changes] = {
    "docx": [(rb'<w:vanish(?: w:val="(?:1|true)")? ?/>', b"<w:strike/>")],
    "odt": [(rb'text:display="none"', _ODF_STRIKE), _ODF_UNSTRUCK],
    "rtf": [(rb"\\v" + _RTF_END, rb"\\strike"), (rb"\\v0" + _RTF_END, rb"\\strike0")],
    # The second is a double line through the text.
    "doc": [(rb"\x3c\x08[\x01\x81]|\x53\x2a\x01", _DOC_STRIKE)],
}


def is_needed(changes: Changes, content: bytes) -> bool:
    return bool(changes) and bool(re.search(changes[0][0], content))


def probe(changes: Changes, content: bytes) -> bytes:
    for pattern, replacement in changes:
        content = re.sub(pattern, replacement, content)
    return content

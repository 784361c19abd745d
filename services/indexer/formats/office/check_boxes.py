"""A form's check boxes, which anydoc passes over, rewritten as the characters ☒ and ☐."""

import io
import re
import struct
from typing import Any

import olefile
from lxml import etree

from services.indexer.formats.office.packages import attribute, parse_xml
from services.indexer.formats.ticks import SYMBOL_BOXES, box

# Word 97 may keep text in a code page, so there a box is written as one of these.
STAND_INS = {"{ticked}": box(True), "{unticked}": box(False)}

_OFF = ("0", "false", "off")
# In a field's result, this value means that its default holds.
_UNSET = 25
_RTF_FIELD = re.compile(rb"(?=\{\\field\b)")
_DOC_FIELD = "\x13 *FORMCHECKBOX *\x01?\x14?\x01?\x15"
# [MS-DOC] 2.9.78: a header of 68 bytes, the version, the flags, two sizes, and the name's length.
_DOC_STATE = re.compile(rb"\x44\x00.{62}\xff\xff\xff\xff(?=(.{2}).{4}(.{2}))", re.DOTALL)


def in_docx(part: bytes) -> bytes:
    if b":checkBox" not in part and b":sym " not in part:
        return part
    tree = parse_xml(part)
    for control in list(tree.iter("{*}checkBox")):
        state = next(iter(control.findall("{*}checked") or control.findall("{*}default")), None)
        is_ticked = state is not None and attribute(state, "val") not in _OFF
        if (start := next(control.iterancestors("{*}fldChar"), None)) is not None:
            start.addprevious(_word_text(start, box(is_ticked)))
    for symbol in list(tree.iter("{*}sym")):
        sign = chr(0xF000 | int(attribute(symbol, "char") or "0", 16) & 0xFF)
        if sign in SYMBOL_BOXES and "wingdings" in (attribute(symbol, "font") or "").lower():
            symbol.getparent().replace(symbol, _word_text(symbol, SYMBOL_BOXES[sign]))
    return bytes(etree.tostring(tree))


def in_open_document(part: bytes) -> bytes:
    if b"FORMCHECKBOX" not in part and b":checkbox" not in part and b":radio" not in part:
        return part
    tree = parse_xml(part)
    for field in tree.iter("{*}fieldmark"):
        if (attribute(field, "type") or "").endswith("FORMCHECKBOX"):
            values = {attribute(given, "name"): attribute(given, "value") for given in field}
            field.tail = box(values.get("Checkbox_Checked") == "true") + (field.tail or "")
    controls = {attribute(found, "id"): found for found in tree.iter("{*}checkbox", "{*}radio")}
    for shape in tree.iter("{*}control"):
        if (control := controls.get(attribute(shape, "control"))) is not None:
            state = attribute(control, "current-state") or attribute(control, "current-selected")
            label = attribute(control, "label") or ""
            shape.tail = f" {box(state in ('checked', 'true'))} {label} {shape.tail or ''}"
    return bytes(etree.tostring(tree))


def in_rtf(source: bytes) -> bytes | None:
    """None if the boxes are stored without their states."""
    if b"FORMCHECKBOX" not in source:
        return source
    if not re.search(rb"\\ff(?:def)?res", source):
        return None
    first, *fields = _RTF_FIELD.split(source)
    for number, field in enumerate(fields):
        if b"FORMCHECKBOX" in (head := field[:2000].partition(b"\\fldrslt")[0]):
            result, default = (re.search(rb"\\ff%bres(\d+)" % n, head) for n in (b"", b"def"))
            state = result if result and int(result[1]) != _UNSET else default
            sign = box(bool(state and int(state[1])))
            fields[number] = b"{\\uc1\\u%d?}" % ord(sign) + field
    return b"".join([first, *fields])


def in_doc(source: bytes) -> bytes | None:
    """None if the boxes and their states, which are stored apart, do not pair up."""
    with olefile.OleFileIO(saved := io.BytesIO(source), write_mode=True) as compound:
        text = compound.openstream("WordDocument").read()
        # Each character may be followed by a zero, as in UTF-16.
        pattern = re.sub(r"([^*?])([*?]?)", r"(?:\1\\x00?)\2", _DOC_FIELD).encode()
        if not (fields := list(re.finditer(pattern, text))):
            return source
        states = _doc_states(compound.openstream("Data").read()) if compound.exists("Data") else []
        if len(states) != len(fields):
            return None
        changed = bytearray(text)
        for field, is_ticked in zip(fields, states, strict=True):
            width = 2 if field[0][1] == 0 else 1
            words = list(STAND_INS)[not is_ticked].ljust(len(field[0]) // width)
            written = words.encode("utf-16-le" if width == 2 else "ascii")
            changed[field.start() : field.start() + len(written)] = written
        compound.write_stream("WordDocument", bytes(changed))
        return saved.getvalue()


def _doc_states(data: bytes) -> list[bool]:
    states = []
    for found in _DOC_STATE.finditer(data):
        flags, name_length = struct.unpack("<HH", found[1] + found[2])
        if flags & 3 == 1:
            result, after_name = flags >> 2 & 31, found.end(2) + 2 * name_length + 2
            states.append(bool(data[after_name] if result == _UNSET else result))
    return states


def _word_text(beside: Any, sign: str) -> Any:
    element = etree.Element(etree.QName(beside).namespace.join(("{", "}t")))
    element.text = sign
    return element

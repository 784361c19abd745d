"""A Word 97 file, rewritten so that anydoc reads what Word shows with changes accepted.

The offsets and codes are from Microsoft's specification, [MS-DOC].
"""

import io
import re
import struct
from collections.abc import Iterator

import olefile

from services.indexer.formats.files import File
from services.indexer.formats.office.docx import MIN_RAISE
from services.indexer.formats.office.rtf import TRACKED_NUMBERS
from services.indexer.formats.office.symbols import UNKNOWN_SIGNS, is_symbol_font
from services.indexer.formats.opening import ENCRYPTED
from services.indexer.formats.ticks import UNKNOWN_TICKS, UNSET_RESULT, box

# Text may be kept in a code page, so a check box is written as one of these.
STAND_INS = {"{ticked}": box(True), "{unticked}": box(False)}

_VERSION, _FLAGS, _TEXT_BOX_LENGTH, _FORMAT_PAGES, _FONTS = 0x02, 0x0A, 0x64, 0xFA, 0x112
_WORD_97, _IS_ENCRYPTED, _IS_SECOND_TABLE = 0xC0, 0x0100, 0x0200
_PAGE = 512
_DELETED, _POSITION, _FONT, _SYMBOL = b"\x00\x08", b"\x45\x48", b"\x4f\x4a", b"\x09\x6a"
_STRUCK, _SUPERSCRIPT = b"\x37\x08\x01", b"\x48\x2a\x01"
# By the top three bits of a property's code. A value of kind 6 begins with its own length.
_VALUE_BYTES = (1, 1, 2, 4, 2, 2, 0, 3)
# Each character may be followed by a zero, as in UTF-16.
_CHECK_BOX = re.compile(
    re.sub(r"([^*?])([*?]?)", r"(?:\1\\x00?)\2", "\x13 *FORMCHECKBOX *\x01?\x14?\x01?\x15").encode()
)
# Section 2.9.78: a header of 68 bytes, the version, the flags, two sizes, and the name's length.
_STATE = re.compile(rb"\x44\x00.{62}\xff\xff\xff\xff(?=(.{2}).{4}(.{2}))", re.DOTALL)


def prepare_doc(file: File, source: bytes) -> bytes:
    with olefile.OleFileIO(saved := io.BytesIO(source), write_mode=True) as compound:
        text = bytearray(compound.openstream("WordDocument").read())
        (version,), (flags,) = (struct.unpack_from("<H", text, at) for at in (_VERSION, _FLAGS))
        if flags & _IS_ENCRYPTED:
            raise file.error(ENCRYPTED)
        if version < _WORD_97:
            return source
        if struct.unpack_from("<I", text, _TEXT_BOX_LENGTH)[0]:
            file.note("its text boxes were left out. Save it as .docx.")
        table = compound.openstream("1Table" if flags & _IS_SECOND_TABLE else "0Table").read()
        _rewrite_formats(file, text, table)
        if any("FORMDROPDOWN".encode(width) in text for width in ("ascii", "utf-16-le")):
            file.note("what is chosen in its drop-down fields was left out. Save it as .docx.")
        data = compound.openstream("Data").read() if compound.exists("Data") else b""
        _write_check_boxes(file, text, data)
        compound.write_stream("WordDocument", bytes(text))
        return saved.getvalue()


def _rewrite_formats(file: File, text: bytearray, table: bytes) -> None:
    signs = (_SYMBOL, *(_FONT + struct.pack("<H", n) for n in _symbol_fonts(text, table)))
    for start in _format_starts(text, table):
        listed = list(_properties(bytes(text[start + 1 : start + 1 + text[start]])))
        if any(found.startswith(signs) for found in listed):
            file.note(UNKNOWN_SIGNS)
        if any(found.startswith(_DELETED) for found in listed):
            file.note(TRACKED_NUMBERS)
        changed = b"".join(map(_as_read, listed))
        text[start : start + 1 + len(changed)] = bytes([len(changed)]) + changed


def _symbol_fonts(text: bytearray, table: bytes) -> Iterator[int]:
    """Each font has its length, 39 bytes of measures, and its name (section 2.9.82)."""
    start, size = struct.unpack_from("<II", text, _FONTS)
    fonts, at = table[start : start + size], 4
    for number in range(int.from_bytes(fonts[:2], "little")):
        end = at + 1 + sum(fonts[at : at + 1])
        if is_symbol_font(fonts[at + 40 : end].decode("utf-16-le", "ignore").partition("\x00")[0]):
            yield number
        at = end


def _format_starts(text: bytearray, table: bytes) -> Iterator[int]:
    """Where each run's list of properties is (section 2.9.33). It begins with its length."""
    start, size = struct.unpack_from("<II", text, _FORMAT_PAGES)
    count = max(0, size - 4) // 8
    for number in set(struct.unpack_from(f"<{count}I", table, start + 4 * (count + 1))):
        page = (number & 0x3FFFFF) * _PAGE
        runs = text[page + _PAGE - 1]
        places = page + 4 * (runs + 1)
        yield from (page + 2 * half for half in set(text[places : places + runs]) if half)


def _properties(listed: bytes) -> Iterator[bytes]:
    while len(listed) > 2:
        size = 2 + (_VALUE_BYTES[listed[1] >> 5] or 1 + listed[2])
        yield listed[:size]
        listed = listed[size:]


def _as_read(found: bytes) -> bytes:
    """A tracked deletion counts as struck out, and text that is raised by hand as superscript."""
    code, value = found[:2], int.from_bytes(found[2:], "little", signed=True)
    if code == _DELETED and value & 1:
        return _STRUCK
    return _SUPERSCRIPT if code == _POSITION and value >= MIN_RAISE else found


def _write_check_boxes(file: File, text: bytearray, data: bytes) -> None:
    """The boxes and their states are stored apart, in the same order."""
    if not (fields := list(_CHECK_BOX.finditer(bytes(text)))):
        return
    if len(states := list(_states(data))) != len(fields):
        file.note(UNKNOWN_TICKS)
        return
    for field, is_ticked in zip(fields, states, strict=True):
        width = 2 if field[0][1] == 0 else 1
        words = list(STAND_INS)[not is_ticked].ljust(len(field[0]) // width)
        written = words.encode("utf-16-le" if width == 2 else "ascii")
        text[field.start() : field.start() + len(written)] = written


def _states(data: bytes) -> Iterator[bool]:
    for found in _STATE.finditer(data):
        flags, name_length = struct.unpack("<HH", found[1] + found[2])
        if flags & 3 == 1:
            result, after_name = flags >> 2 & 31, found.end(2) + 2 * name_length + 2
            yield bool(data[after_name] if result == UNSET_RESULT else result)

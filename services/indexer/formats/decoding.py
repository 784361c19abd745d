"""The one place where a user's file becomes text."""

import codecs
import io
import re
import unicodedata
from collections.abc import Generator

from services.indexer.formats.files import File
from shared.contracts.errors import InputError

MAX_LINE_CHARACTERS = 200_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Bytes that the encoding does not allow are decoded as these; NUL means binary data.
_NOT_TEXT = re.compile("[\x00\udc80-\udcff]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
_UTF8_CHARACTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
# Between two small letters, Western text has only these: small letters, and a few marks.
_WITHIN_WORD = frozenset("šœžßµ’‘–—…·´×\xa0\xad®™".encode("cp1252")) | {*range(0xE0, 0x100)}
_RARE = frozenset("ƒˆŽž˜¤¨¯¸ÐÕÒŸ‡".encode("cp1252")) | {0x81, 0x8D, 0x8F, 0x90, 0x9D}
_TIDY = {
    **{code: unicodedata.normalize("NFKC", chr(code)) for code in range(0xFB00, 0xFB07)},
    **dict.fromkeys((0xAD, 0xFEFF, 0x200B), ""),
}
_UNTIDY = re.compile(f"[{''.join(map(chr, _TIDY))}]")


def tidy(text: str) -> str:
    """Text as a clean file would have it: LF, composed accents, no ligatures or unseen marks."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _UNTIDY.sub(lambda mark: _TIDY[ord(mark[0])], text))


def one_line(text: str) -> str:
    return " ".join(tidy(text).split())


def read_text(file: File, declared: str | None = None) -> str:
    return "".join(read_lines(file, declared))


def read_lines(file: File, declared: str | None = None) -> Generator[str, None, None]:
    """Lines with their own ends. `declared` is the encoding that the file itself names."""
    encoding, number = find_encoding(file, declared), 0
    text = io.TextIOWrapper(file.rewound(), encoding, errors="surrogateescape", newline="")
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_CHARACTERS), ""), 1):
            if len(line) == MAX_LINE_CHARACTERS:
                raise file.error(f"it is over {len(line):,} characters long.", f"line {number}")
            if ("\x00" in line or not line.isascii()) and _NOT_TEXT.search(line):
                raise _not_text(file, encoding, number, binary="\x00" in line)
            yield line
    except UnicodeError:
        raise _not_text(file, encoding, number + 1, binary=False) from None
    finally:
        if not file.content.closed:
            text.detach()


def find_encoding(file: File, declared: str | None) -> str:
    """What the file marks, then valid UTF-8, then what was named, then Windows-1252 if it fits."""
    opening, named = file.rewound().read(4096), file.read_options.encoding
    if named and not is_encoding(named):
        raise InputError(f"--encoding {named}: no such encoding. Try cp1252, or mac_roman.")
    for mark, encoding in _MARKS:
        if opening.startswith(mark):
            return encoding
    even, odd = (opening[side::2].count(0) for side in (0, 1))
    if max(even, odd) > len(opening) / 4 and min(even, odd) < len(opening) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    # So one flag serves a folder in which only some files need it.
    if _is_utf8(file) and not (named and b"\x00" in opening):
        return "utf-8"
    if named or (declared and is_encoding(declared)):
        return named or str(declared)
    if _is_western(file):
        file.note("it is not UTF-8, and was read as Windows-1252. --encoding names another.")
        return "cp1252"
    return "utf-8"


def is_encoding(name: str) -> bool:
    try:
        return bool("a".encode(name))
    except (LookupError, ValueError):
        return False


def _is_utf8(file: File) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        for block in file.blocks():
            decoder.decode(block)
        decoder.decode(b"", final=True)
    except UnicodeError:
        return False
    return True


def _is_western(file: File) -> bool:
    """Other code pages, and UTF-8 with a flaw, give themselves away by runs and by odd letters."""
    usual = odd = 0
    for block in file.blocks():
        for run in _HIGH_RUN.finditer(block):
            start, end = run.span()
            within = block[start - 1 : start].islower() and block[end : end + 1].islower()
            is_odd = (
                sum(byte >= 0xC0 for byte in set(run[0])) > 2
                or _UTF8_CHARACTER.search(run[0])
                or not _RARE.isdisjoint(run[0])
                or (within and not _WITHIN_WORD.issuperset(run[0]))
            )
            odd, usual = odd + bool(is_odd), usual + (not is_odd)
        if odd + usual > 10_000:
            break
    return 10 * odd <= usual


def _not_text(file: File, encoding: str, line: int, binary: bool) -> InputError:
    if binary:
        return file.error(
            "it has a NUL character, so this is binary data and not text.", f"line {line}"
        )
    name = encoding.upper().removesuffix("-SIG")
    return file.error(
        f"this is not {name} text. Save the file as UTF-8, or name its encoding with --encoding.",
        f"line {line}",
    )

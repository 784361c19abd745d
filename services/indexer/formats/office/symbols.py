"""The Symbol and Wingdings fonts, which draw other signs than the characters that are stored.

In Symbol, "5 mg" with the m in that font reads "5 µg".
"""

import re
from string import ascii_letters

from services.indexer.formats.ticks import SYMBOL_BOXES

UNKNOWN_SIGNS = (
    "its signs in the Symbol or Wingdings font may be read as letters. Save it as .docx."
)

# A font's own signs may be stored as their codes, or as these plus U+F000.
_PRIVATE = 0xF000
_GREEK = "αβχδεφγηιϕκλµνοπθρστυϖωξψζΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ"
_MEASURES = {0x2D: "−", 0x6D: "µ", 0xB0: "°", 0xB1: "±", 0xB3: "≥", 0xB4: "×", 0xB8: "÷", 0xBB: "≈"}
_SYMBOL = {
    **{code: chr(code) for code in range(0x20, 0x40)},
    **dict(zip(map(ord, ascii_letters), _GREEK, strict=True)),
    **dict(zip(b"\xa2\xa3\xa5\xac\xae\xb2\xb7\xb9\xd2\xd3\xd4\xd6", "′≤∞←→″•≠®©™√", strict=True)),
    **_MEASURES,
}
_BOXES = {ord(sign) - _PRIVATE: shown for sign, shown in SYMBOL_BOXES.items()}
_FONTS = {
    name: signs | {code + _PRIVATE: sign for code, sign in signs.items()}
    for name, signs in (("symbol", _SYMBOL), ("wingdings", _BOXES))
}
_PRIVATE_MEASURES = {code + _PRIVATE: sign for code, sign in _MEASURES.items()}
_BY_A_FIGURE = re.compile(r"[\uf020-\uf0ff](?= ?\d)|(?:(?<=\d)|(?<=\d ))[\uf020-\uf0ff]")


def is_symbol_font(font: str) -> bool:
    return _family(font) in _FONTS


def as_drawn(text: str, font: str) -> str:
    return text.translate(_FONTS.get(_family(font), {}))


def with_measure_signs(text: str) -> str:
    """Where the font is not known, a sign beside a figure is taken to be from Symbol."""
    return _BY_A_FIGURE.sub(lambda sign: sign[0].translate(_PRIVATE_MEASURES), text)


def _family(font: str) -> str:
    return font.lower().rstrip(" 0123456789")

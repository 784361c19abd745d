"""What the words in a cell suggest: that it is a label, a value, or a stand-in for a value."""

import re
from collections.abc import Sequence
from itertools import pairwise

from services.indexer.formats.grids.cells import is_period

_LABEL_WORDS = frozenset(
    """account address age amount author budget building category city client code company contact
    cost country currency customer date day deadline department description email employees fax
    founded id item location manager name notes number owner phone postcode price product project
    quantity reference region role room status subject supplier team telephone time title total
    town type value version website year""".split()
)
_UNIT = re.compile(r"\(?(?:[$£€¥%]|°[CF]|USD|EUR|GBP|[kcm]?[gml]|[hs]|min|lb|kWh?)\)?")
_NO_VALUE = frozenset("unknown none na n/a tba tbc tbd pending free vacant closed nil".split())


def is_usual_label(text: str) -> bool:
    """It ends in a word that forms and tables often use as a heading: "Start date"."""
    words = re.findall(r"\w+", text[:60].lower())
    return 0 < len(words) <= 3 and words[-1] in _LABEL_WORDS


def is_placeholder(text: str) -> bool:
    return text.lower().rstrip(".") in _NO_VALUE


def is_unit(text: str) -> bool:
    """Such as kg, $ or (%)."""
    return bool(_UNIT.fullmatch(text)) and not is_placeholder(text)


def is_value(text: str) -> bool:
    """A code, a date, an amount or an address, and not a heading such as "Q1" or "Sales 2024"."""
    figures, words = sum(map(str.isdigit, text)), text.split()
    is_dated = any(map(is_period, words)) and figures == 4
    is_phrase = len(words) > 2 and words[0].isalpha() and words[1].isalpha() and words[1].islower()
    has_figures = (figures > 2 and not is_phrase) or text[:1].isdigit()
    return "@" in text or (has_figures and not is_dated)


def is_series(texts: Sequence[str]) -> bool:
    """Such as 1, 2, 3, or 2023, 2024."""
    if not all(text.isdecimal() and len(text) < 10 for text in texts):
        return False
    steps = {int(after) - int(before) for before, after in pairwise(texts)}
    return steps in ({1}, {-1}) and (len(texts) > 2 or all(map(is_period, texts)))


def is_like(text: str, others: Sequence[str]) -> bool:
    """A question over questions, an address over addresses, or a code over codes of its shape."""
    if not others:
        return False
    if text.endswith("?"):
        return 2 * sum(other.endswith("?") for other in others) > len(others)
    if "@" in text:
        return all("@" in other for other in others)
    shape = re.sub(r"\d+", "0", text)
    is_code = "0" in shape and text[0].isalpha()
    return is_code and all(re.sub(r"\d+", "0", other) == shape for other in others)

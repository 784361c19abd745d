"""A cell's value as its number format shows it: 4.5%, £250, 02134."""

import re
from datetime import date, datetime, time, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

from services.indexer.formats.tables.sheets.date_formats import shown_date, shown_duration

_SECTION = re.compile(r'(?:"[^"]*"|\\.|\[[^\]]*\]|[^;])*')
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|General|[Ee][-+]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_DIGITS = ("0", "#", "?")
_LAST_DAY = 2_900_000
_EXACT = Context(prec=700, rounding=ROUND_HALF_UP)


def shown(value: object, number_format: str | None = None) -> str:
    code = (number_format or "General")[:255]
    # openpyxl's copy of the built-in accounting format lacks the semicolons between its sections.
    code = code.replace(")_(", ");_(")
    match value:
        case None:
            return ""
        case bool():
            return str(value)
        case int() | float() if code not in ("General", "@") and abs(value) < 1e300:
            return " ".join(_number(value, code).split()) or _general(value)
        case int() | float():
            return _general(value)
        case datetime() | date() | time():
            return shown_date(value, _sections(code)[0])
        case timedelta():
            return shown_duration(value, code)
        case str() if "@" in code and code != "@":
            before, _, after = _sections(code)[-1].partition("@")
            return f"{_literal(_tokens(before))}{value}{_literal(_tokens(after))}"
        case _:
            return str(value)


def shown_number(value: float, code: str | None, is_from_1904: bool = False) -> str:
    """For a number that its format may make a date or a duration of: it then counts days."""
    from openpyxl.styles.numbers import is_date_format, is_timedelta_format
    from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

    if not (code and is_date_format(code) and 0 <= value < _LAST_DAY):
        return shown(value, code)
    epoch = MAC_EPOCH if is_from_1904 else WINDOWS_EPOCH
    return shown(from_excel(value, epoch, is_timedelta_format(code)), code)


def _general(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    rounded = f"{value:.15g}"
    return f"{Decimal(rounded):f}" if 1e-9 <= abs(value) < 1 else rounded


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[str]:
    sections, at = [], 0
    while at <= len(code) and (found := _SECTION.match(code, at)):
        sections.append(found[0])
        at = found.end() + 1
    return sections


def _number(value: float, code: str) -> str:
    """Sections are for positive numbers, negative ones and zero, unless they have conditions."""
    sections = _sections(code)[:3]
    if _CONDITION.search(code):
        section = next((each for each in sections if _holds(each, value)), "General")
        is_signed = value < 0 and "-" not in _CONDITION.sub("", section)
    else:
        at = 1 if value < 0 else 2 if value == 0 else 0
        section, is_signed = (
            (sections[at], False) if at < len(sections) else (sections[0], value < 0)
        )
        # Colour alone may say that a number is negative, and text has none.
        is_signed = is_signed or (
            value < 0 and not re.search(r"[-−(]|[CD]R", re.sub(r"\[.*?\]|_.", "", section))
        )
    words = _filled(_tokens(section), Decimal(_general(abs(value))))
    rounds_to_zero = "0" in words and not re.search("[1-9]", words)
    return "-" * (is_signed and bool(words.strip()) and not rounds_to_zero) + words


def _holds(section: str, value: float) -> bool:
    if not (condition := _CONDITION.search(section)):
        return True
    sign, limit = condition[1], float(condition[2])
    return (
        ("<" in sign and value < limit)
        or (">" in sign and value > limit)
        or ("=" in sign and value == limit)
    )


@lru_cache(maxsize=1000)
def _tokens(section: str) -> list[str]:
    return _TOKEN.findall(section)


def _literal(tokens: list[str]) -> str:
    """Text, and a currency in brackets. Padding and colours show nothing."""
    words = ""
    for token in tokens:
        if token.startswith("[$"):
            words += token[2:-1].partition("-")[0]
        elif token[0] in '"\\':
            words += token[1:].removesuffix('"') if token[0] == '"' else token[1:]
        elif token[0] not in "[_*,@":
            words += token
    return words


def _filled(tokens: list[str], value: Decimal) -> str:
    places = [at for at, token in enumerate(tokens) if token in _DIGITS]
    if not places:
        return _literal([f'"{value}"' if t.lower() == "general" else t for t in tokens])
    value *= 100 ** tokens.count("%")
    start = places[0] - (tokens[places[0] - 1 : places[0]] == ["."])
    before, body, after = tokens[:start], tokens[start : places[-1] + 1], tokens[places[-1] + 1 :]
    if "/" in tokens[start:] and "?" in body:
        unit = _literal(after).lstrip("/0123456789")
        return _literal(before) + _fraction(value, _literal(tokens[start:])) + unit
    # Each comma after the last digit stands for a thousand.
    value /= 1000 ** next((n for n, token in enumerate(after) if token != ","), len(after))
    whole, decimals = (
        (body[: body.index(".")], body[body.index(".") + 1 :]) if "." in body else (body, [])
    )
    if exponent := next(
        (n for n, t in enumerate(decimals or whole) if t[0] in "Ee" and len(t) == 2), 0
    ):
        return f"{_literal(before)}{float(value):.{exponent * bool(decimals)}E}{_literal(after)}"
    count = sum(token in _DIGITS for token in decimals)
    rounded = f"{value.quantize(Decimal(1).scaleb(-count), context=_EXACT):f}"
    integer, _, fraction = rounded.partition(".")
    fraction = fraction.rstrip("0").ljust(decimals.count("0"), "0")
    number = _integer(whole, integer.lstrip("0")) + "." * bool(fraction) + fraction
    return _literal(before) + number + _literal(after)


def _integer(tokens: list[str], digits: str) -> str:
    """Digits go into their places from the right, between any signs that the format has there."""
    digits = digits.zfill(tokens.count("0"))
    if "," in tokens:
        return re.sub(r"(?<=\d)(?=(?:\d{3})+$)", ",", digits)
    words = ""
    for token in reversed(tokens):
        if token in _DIGITS:
            words, digits = digits[-1:] + words, digits[:-1]
        else:
            words = _literal([token]) + words
    return digits + words


def _fraction(value: Decimal, pattern: str) -> str:
    above, _, below = pattern.partition("/")
    whole = int(value) if " " in above.strip() else 0
    if fixed := re.match(r"[1-9]\d*", below):
        numerator, denominator = round((value - whole) * int(fixed[0])), int(fixed[0])
    else:
        nearest = Fraction(value - whole).limit_denominator(10 ** max(1, below.count("?")) - 1)
        numerator, denominator = nearest.as_integer_ratio()
    if numerator % denominator == 0:
        return str(whole + numerator // denominator)
    return f"{whole or ''} {numerator}/{denominator}"

"""A cell's date or time as its format shows it."""

import re
from datetime import date, datetime, time, timedelta

_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|AM/PM|A/P|y+|m+|d+|h+|s+|\.0+|.', re.IGNORECASE)
# Excel shows these in the order of each reader's own country, so they are given as ISO 8601.
_LOCAL = ("General", "mm-dd-yy", "m/d/yy", "m/d/yy h:mm", "yyyy-mm-dd h:mm:ss")
_MONTHS = """January February March April May June July August September October November
December""".split()
_DAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()


def shown_date(value: date | time, code: str) -> str:
    if isinstance(value, time):
        moment = datetime.combine(date(1900, 1, 1), value)
    else:
        moment = value if isinstance(value, datetime) else datetime.combine(value, time.min)
    if code in _LOCAL:
        return str(value if isinstance(value, time) or moment.time() != time.min else moment.date())
    tokens = _TOKEN.findall(code)
    if moment.year < 9999 and not any(token.startswith(".0") for token in tokens):
        moment += timedelta(milliseconds=500)
    units = [(at, token[0].lower()) for at, token in enumerate(tokens) if token[0] in "yYmMdDhHsS"]
    # An m is minutes after hours or before seconds, and otherwise the month.
    minutes = {
        at
        for n, (at, _) in enumerate(units)
        if (n and units[n - 1][1] == "h") or [unit for _, unit in units[n + 1 : n + 2]] == ["s"]
    }
    is_twelve = any(token.upper() in ("AM/PM", "A/P") for token in tokens)
    parts = (_part(moment, token, at in minutes, is_twelve) for at, token in enumerate(tokens))
    return " ".join("".join(parts).split())


def shown_duration(value: timedelta, code: str) -> str:
    """The unit in brackets counts on past a day, an hour or a minute."""
    code, sign, total = code.lower(), "-" * (value < timedelta()), round(abs(value.total_seconds()))
    if "[s" in code:
        return f"{sign}{total}"
    minutes, seconds = divmod(total, 60)
    whole = str(minutes) if "[m" in code else f"{minutes // 60}:{minutes % 60:02}"
    return sign + whole + f":{seconds:02}" * (":s" in code)


def _part(moment: datetime, token: str, is_minutes: bool, is_twelve: bool) -> str:
    size = len(token)
    match token[0].lower():
        case "y":
            return str(moment.year) if size > 2 else f"{moment.year % 100:02}"
        case "m" if size > 2:
            return _MONTHS[moment.month - 1][: {3: 3, 5: 1}.get(size)]
        case "m":
            return f"{moment.minute if is_minutes else moment.month:0{size}}"
        case "d" if size > 2:
            return _DAYS[moment.weekday()][: 3 if size == 3 else None]
        case "d":
            return f"{moment.day:0{size}}"
        case "h":
            return f"{(moment.hour % 12 or 12) if is_twelve else moment.hour:0{size}}"
        case "s":
            return f"{moment.second:0{size}}"
        case "a" if size > 1:
            return "AM" if moment.hour < 12 else "PM"
        case "." if size > 1:
            return f".{moment.microsecond:06}"[:size]
        case '"' | "\\":
            return token[1:].removesuffix('"')
        case "[" | "_" | "*":
            return ""
        case _:
            return token

"""Signs that a text holds an answer of the expected type."""

import re

_DATE = re.compile(r"\b(?:1\d{3}|20\d\d)s?\b|\bcentury\b|\b(?:BCE?|AD)\b")
_NUMBER = re.compile(
    r"(?<![\d,.])(?!(?:1\d{3}|20\d\d)\b)\d|\b(?:two|three|four|five|six|seven|eight|nine|ten"
    r"|eleven|twelve|twenty|thirty|hundred|thousand|million|half|dozen)",
    re.IGNORECASE,
)
_NAME = re.compile(r"[a-z,] [A-Z]")
_MARKS = {
    "NUM:date": _DATE,
    "NUM:perc": re.compile(r"%|per ?cent"),
    "NUM:money": re.compile(r"[$£€¥]|dollar|pound|euro"),
    "NUM": _NUMBER,
    "HUM": _NAME,
    "LOC": _NAME,
}


def type_mark(answer_type: str) -> re.Pattern[str] | None:
    """A pattern that such answers usually match after another word; None if there is none."""
    return _MARKS.get(answer_type) or _MARKS.get(answer_type.partition(":")[0])


_ENTITY_TYPES = {
    "HUM:ind": "PERSON",
    "HUM:gr": "ORG NORP",
    "LOC:other": "GPE LOC FAC",
    "LOC:mount": "LOC",
    "LOC": "GPE",
    "NUM:date": "DATE TIME",
    "NUM:period": "DATE TIME CARDINAL",
    "NUM:count": "CARDINAL",
    "NUM:money": "MONEY",
    "NUM:perc": "PERCENT",
    "NUM:ord": "ORDINAL",
    "NUM": "QUANTITY CARDINAL",
    "ENTY:cremat": "WORK_OF_ART",
    "ENTY:event": "EVENT",
    "ENTY:lang": "LANGUAGE NORP",
    "ENTY:religion": "NORP",
    "ENTY:product": "PRODUCT",
}


def entity_types(answer_type: str) -> list[str]:
    """The named-entity types that such answers have, if any."""
    coarse = answer_type.partition(":")[0]
    return (_ENTITY_TYPES.get(answer_type) or _ENTITY_TYPES.get(coarse, "")).split()

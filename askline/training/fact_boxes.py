"""The facts of a life, from a fact box that was flattened into one line of labels and values."""

import re
from collections.abc import Iterator

MAX_VALUE_WORDS = 8

_WANTED = (
    r"Born|Died|(?:Date|Place) of (?:[Bb]irth|[Dd]eath)|Birth(?: name|place)|Occupation|Profession"
    r"|Spouse|Consort|Known for|Nationality|Fields?|Notable \w+|Political party|Alma [Mm]ater"
)
_OTHERS = (
    r"Reign|Coronation|Buried|Burial|Predecessor|Successor|Issue|Royal [Hh]ouse|Father|Mother"
    r"|Religion|Signature|Residence|Institutions?|Doctoral \w+|Influence[sd]|Website|Genres?|Origin"
    r"|Preceded by|Succeeded by|In office|Children|Parents|Baptised|Titles|Years active|Labels?"
    r"|Instruments?|Constituency|Height|Resting place|Allegiance|Rank|Vice President|School"
)
_LABEL = re.compile(rf"\b(?:(?P<wanted>{_WANTED})|{_OTHERS})\b(?:\(s\))?:?|\n")
_DATE = re.compile(r"(?:c\. )?(?:\d{1,2} [A-Z][a-z]+,? |[A-Z][a-z]+ \d{1,2},? )?\d{3,4}")
_ASIDE = re.compile(r"\([^()]*\)")


def facts_in(box: str) -> Iterator[str]:
    """A date and the place that follows it are two facts."""
    labels = list(_LABEL.finditer(box))
    ends = [label.start() for label in labels[1:]] + [len(box)]
    for label, end in zip(labels, ends, strict=False):
        value = _ASIDE.sub("", box[label.end() : end]).strip() if label["wanted"] else ""
        if date := _DATE.match(value):
            yield date[0]
            value = value[date.end() :]
        if words := value.strip(" ,;").split()[:MAX_VALUE_WORDS]:
            yield " ".join(words)

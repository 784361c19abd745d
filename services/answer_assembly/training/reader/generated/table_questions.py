"""The wordings of a generated look-up."""

import random
import re

# In a template, x is the heading of the wanted cell, y names the row, and k is y's own heading.
ANY_CELL = (
    "what is the {x} of {y}",
    "what is the {x} for {y}",
    "what was the {x} of {y}",
    "what is {y}'s {x}",
    "what {x} does {y} have",
    "which {x} is listed for {y}",
    "what is the {x} of the {y} {k}",
    "for {k} {y}, what is the {x}",
    "{y} {x}",
    "{x} of {y}",
    "{x} for {k} {y}",
    "tell me the {x} of {y}",
)
AMOUNT = (
    "how much {x} does {y} have",
    "how many {x} does {y} have",
    "how many {x} did {y} get",
    "how many {x} for {y}",
    "how high is the {x} of {y}",
)
ROW = (
    "which {k} has {x} {v}",
    "which {k} has a {x} of {v}",
    "what {k} had {v} as its {x}",
    "which row has {x} {v}",
    "which one has the {x} {v}",
    "{k} with {x} {v}",
)
# People often ask for a column without using its heading.
BY_HEADING = {
    r"^(year|date|season)$": ("when was {y}", "when did {y} take place", "{y} was when"),
    r"^(released?|release date|(original )?air ?date)$": ("when did {y} come out",),
    r"^(founded|established|opened|built|completed|born|closed)$": ("when was {y} {x}",),
    r"^(location|venue|city|place held|site|town)$": ("where is {y}", "where was {y} held"),
    r"^(country|nationality|nation|hometown|origin)$": ("where is {y} from",),
    r"^(director|directed by)": ("who directed {y}",),
    r"^(writer|author|written by|songwriter)": ("who wrote {y}",),
    r"^(winner|champion|winning)": ("who won {y}", "who was the winner of {y}"),
    r"^(manufacturer|builder|constructor|developer|producer)": ("who made {y}",),
    r"^(artist|performer|singer)": ("who sang {y}", "who performs {y}"),
    r"^(opponent|against)": ("who did they play on {y}",),
    r"^(team|club)$": ("who does {y} play for",),
    r"^(role|character)$": ("who did they play in {y}",),
    r"^(coach|manager|owner|captain|driver|president|incumbent)": ("who is the {x} of {y}",),
    r"^population": ("how many people live in {y}",),
    r"^attendance": ("how many people came to {y}",),
    r"^capacity": ("how many does {y} hold",),
    r"^(area|size)": ("how big is {y}", "how large is {y}"),
    r"^(height|elevation)": ("how tall is {y}", "how high is {y}"),
    r"^(length|duration|distance)": ("how long is {y}",),
    r"^time$": ("how long did {y} take",),
    r"^weight": ("how heavy is {y}", "how much does {y} weigh"),
    r"^(price|cost)": ("how much is {y}", "what does {y} cost"),
    r"^age$": ("how old is {y}",),
    r"speed": ("how fast is {y}",),
    r"^(description|function|purpose)$": ("what does {y} do", "what is {y} for"),
}
BY_HEADING_SHARE = 0.5

_ASIDE = re.compile(r"\s*(\(.*?\)|\[.*?\])")


def ask_for_cell(
    heading: str, key: str, name: str, value: str, rng: random.Random, literal: bool
) -> str:
    """Ask for `value`, in the row whose `key` is `name`. A `literal` question has the heading."""
    wanted = _spoken(heading)
    natural = [
        t for pattern, some in BY_HEADING.items() if re.search(pattern, wanted) for t in some
    ]
    is_amount = re.fullmatch(r"[$£€]?[\d,.]+( ?\w{1,5})?", value) and not natural
    if natural and not literal and rng.random() < BY_HEADING_SHARE:
        template = rng.choice(natural)
    else:
        template = rng.choice(AMOUNT if is_amount and rng.random() < 0.4 else ANY_CELL)
    # A bare number, such as a rank, names no row without its heading.
    if name.isdigit() and len(name) < 4 and "{k}" not in template:
        name = f"{_spoken(key)} {name}"
    return template.format(x=wanted, y=name, k=_spoken(key))


def ask_for_row(key: str, heading: str, value: str, rng: random.Random) -> str:
    """Ask for the `key` of the row that has `value` under `heading`."""
    return rng.choice(ROW).format(k=_spoken(key), x=_spoken(heading), v=value)


def _spoken(heading: str) -> str:
    """A heading without its unit or its footnote."""
    return (_ASIDE.sub("", heading) or heading).lower()

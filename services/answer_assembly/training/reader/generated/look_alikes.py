"""Invented facts about things with nearly the same name: versions, models and settings."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from services.answer_assembly.training.reader.generated import names
from services.answer_assembly.training.reader.generated.cases import Case, prose_case, table_case
from services.answer_assembly.training.reader.generated.headings import GENERAL_TITLES, path_to

ABSENT_SHARE = 0.42


@dataclass(frozen=True)
class Fact:
    """In the wordings, which are separated by bars, {s} is the subject and {v} the value."""

    heading: str
    value: Callable[[random.Random], str]
    questions: str
    statements: str


@dataclass(frozen=True)
class Family:
    """Things of one kind. `mentions` are the ways to name one in a sentence."""

    heading: str
    names: Callable[[int, random.Random], list[str]]
    mentions: str
    facts: tuple[Fact, ...]


def _measure(heading: str, units: str, questions: str, statements: str) -> Fact:
    label = heading.lower()
    return Fact(
        heading,
        partial(names.amount, units),
        f"{questions}|what is the {label} of {{s}}|{{s}} {label}",
        f"{statements}|the {label} of {{s}} is {{v}}",
    )


RELEASE_FACTS = (
    Fact(
        "Released",
        names.date,
        "when was {s} released|when did {s} come out|{s} release date",
        "{s} was released on {v}|{s} came out on {v}|on {v} we shipped {s}",
    ),
    Fact(
        "End of support",
        names.date,
        "when does support for {s} end|how long is {s} supported",
        "{s} is supported until {v}|support for {s} ends on {v}",
    ),
    Fact("Maintainer", names.person, "who maintains {s}", "{s} is maintained by {v}"),
    _measure("Download size", "MB,GB,kB", "how big is {s}", "{s} takes {v} on disk"),
)
PRODUCT_FACTS = (
    _measure("Maximum load", "kg,lb,tonnes", "how much can {s} carry", "{s} carries up to {v}"),
    _measure("Weight", "kg,g,pounds", "how heavy is {s}|what does {s} weigh", "{s} weighs {v}"),
    _measure("Price", "euros,dollars", "how much is {s}|what does {s} cost", "{s} costs {v}"),
    _measure("Power", "W,kW,watts", "how much power does {s} use", "{s} draws {v}"),
    _measure("Warranty", "months,days", "how long is {s} guaranteed", "{s} is covered for {v}"),
    _measure("Lowest temperature", "°C,°F", "how cold can {s} get", "{s} works down to {v}"),
)
SETTING_FACTS = (
    _measure(
        "Default",
        ",,seconds,MB,ms,minutes",
        "what is the default {s}|default value of {s}|what is {s} set to by default",
        "{s} defaults to {v}|if {s} is not set, {v} is used|the default is {v} for {s}",
    ),
    _measure("Maximum", ",,seconds,GB", "how high can {s} be set", "{s} can be at most {v}"),
    Fact("Added", names.date, "when was {s} added", "{s} has been available since {v}"),
)
FAMILIES = (
    Family("Version", names.versions, "version {}|version {}|release {}|{}", RELEASE_FACTS),
    Family("Model", names.codes, "the {}|model {}|{}", PRODUCT_FACTS),
    Family("Product", names.products, "the {}|{}", PRODUCT_FACTS),
    Family("Setting", names.settings, "{}|{}|the {} option", SETTING_FACTS),
)


def near_miss(rng: random.Random) -> Case:
    """Sentences or rows about a few look-alikes. The one that is asked about may be missing."""
    family = rng.choices(FAMILIES, (4, 4, 1, 1))[0]
    *shown, absent = family.names(rng.randint(2, 4), rng)
    home = None if rng.random() < ABSENT_SHARE else rng.randrange(len(shown))
    facts = rng.sample(family.facts, rng.randint(1, 2))
    column = rng.randrange(len(facts))
    question = _question(family, facts[column], absent if home is None else shown[home], rng)
    path = [rng.choice((names.name(rng), rng.choice(GENERAL_TITLES), ""))]
    rows = [[name, *(fact.value(rng) for fact in facts)] for name in shown]
    if rng.random() < 0.35:
        headings = [family.heading, *(fact.heading for fact in facts)]
        cell = None if home is None else (home, column + 1)
        return table_case(question, path, headings, rows, cell)
    mention = _pick(family.mentions, rng)
    sentences = [_state(facts[column], mention.format(r[0]), r[column + 1], rng) for r in rows]
    answer = None if home is None else (home, rows[home][column + 1])
    return prose_case(question, path, sentences, answer)


def under_heading(rng: random.Random) -> Case:
    """Facts about "it", under the heading that is asked about or under a look-alike."""
    family = rng.choice(FAMILIES)
    shown, other = family.names(2, rng)
    *facts, unstated = rng.sample(family.facts, rng.randint(2, 3))
    values = [fact.value(rng) for fact in facts]
    home, kind = rng.randrange(len(facts)), rng.random()
    asked = unstated if 0.35 <= kind < ABSENT_SHARE else facts[home]
    question = _question(family, asked, other if kind < 0.35 else shown, rng)
    path = path_to(rng.choice((shown, shown, f"{family.heading} {shown}")), rng)
    is_answered = kind >= ABSENT_SHARE
    if rng.random() < 0.2:
        headings = [fact.heading for fact in facts]
        return table_case(question, path, headings, [values], (0, home) if is_answered else None)
    sentences = []
    for fact, value in zip(facts, values, strict=True):
        label = fact.heading
        bare = (f"{label}: {value}.", f"The {label.lower()} is {value}.")
        stated = _state(fact, rng.choice(("it", f"this {family.heading.lower()}")), value, rng)
        sentences.append(rng.choice((stated, stated, *bare[: 1 if label.endswith("ed") else 2])))
    return prose_case(question, path, sentences, (home, values[home]) if is_answered else None)


def _question(family: Family, fact: Fact, name: str, rng: random.Random) -> str:
    return _pick(fact.questions, rng).format(s=_pick(family.mentions, rng).format(name))


def _state(fact: Fact, subject: str, value: str, rng: random.Random) -> str:
    sentence = _pick(fact.statements, rng).format(s=subject, v=value)
    return f"{sentence[0].upper()}{sentence[1:]}."


def _pick(wordings: str, rng: random.Random) -> str:
    return rng.choice(wordings.split("|"))

"""Invented sentences that deny something: "X never won" is no answer to who won."""

import random

from services.answer_assembly.training.reader.generated import names
from services.answer_assembly.training.reader.generated.cases import Case, prose_case

# A verb's plain form, past and participle, and what it is done to.
DEEDS = [
    line.split("|")
    for line in (
        "win|won|won|the {} Prize,the {} Cup,the {} Open,the {} election,the {} award",
        "sign|signed|signed|the {} treaty,the {} contract",
        "approve|approved|approved|the {} budget,the {} merger,the {} plan",
        "write|wrote|written|the {} report,the {} Chronicle",
        "join|joined|joined|the {} Society,the {} expedition",
        "lead|led|led|the {} project,the {} orchestra",
        "climb|climbed|climbed|Mount {},the {} ridge",
        "buy|bought|bought|the {} estate,{} Ltd",
        "design|designed|designed|the {} Bridge,{} Hall",
        "receive|received|received|the {} Medal,the {} grant",
        "attend|attended|attended|the {} summit,{} College",
        "support|supported|supported|the {} proposal,the {} format",
        "direct|directed|directed|the film {},the {} festival",
        "finish|finished|finished|the {} marathon,the {} course",
    )
]
AFFIRMED = (
    "{who} {past} {what}{when}.",
    "{who} finally {past} {what}{when}.",
    "{what} was {done} by {who}{when}.",
    "It was {who} who {past} {what}{when}.",
    "{who}, who had never been abroad, {past} {what}{when}.",
    "Although nobody expected it, {who} {past} {what}{when}.",
    "{who} {past} {what}{when}, but did not speak of it.",
    "{who} not only {past} {what}{when} but also became famous.",
)
DENIED = (
    "{who} never {past} {what}.",
    "{who} has never {done} {what}.",
    "{who} did not {do} {what}{when}.",
    "{who} didn't {do} {what}{when}.",
    "{who} failed to {do} {what}{when}.",
    "{what} was not {done} by {who}.",
    "Despite years of talk, {who} never {past} {what}.",
    "{who} was expected to {do} {what}{when}, but never did.",
    "Contrary to some reports, {who} did not {do} {what}.",
)
WHO_DID = ("who {past} {what}", "who {past} {what}", "who has {done} {what}")
WHO_DID_NOT = ("who never {past} {what}", "who did not {do} {what}")
WHEN = ("when did {who} {do} {what}", "what year did {who} {do} {what}")


def negation(rng: random.Random) -> Case:
    """One person did something, or another did not, or both are told."""
    do, past, done, things = rng.choice(DEEDS)
    what = rng.choice(things.split(",")).format(names.name(rng))
    people = {did: names.person(rng) for did in (True, False)}
    years = dict(zip((True, False), map(str, rng.sample(range(1900, 2026), 2)), strict=True))
    told = rng.choice(([False], [False], [True], [True, False], [False, True]))
    asks_when = rng.random() < 0.25

    def fill(templates: tuple[str, ...], did: bool) -> str:
        when = f" in {years[did]}" if asks_when or rng.random() < 0.5 else ""
        text = rng.choice(templates).format(
            who=people[did], what=what, when=when, do=do, past=past, done=done
        )
        return text[0].upper() + text[1:]

    sentences = [fill(AFFIRMED if did else DENIED, did) for did in told]
    path = [rng.choice(("", "History", people[told[0]], what.removeprefix("the ")))]
    if asks_when:
        did = rng.choice(told)
        answer = (told.index(did), years[did]) if did else None
        return prose_case(fill(WHEN, did), path, sentences, answer)
    did = rng.random() < 0.85
    answer = (told.index(did), people[did]) if did in told else None
    return prose_case(fill(WHO_DID if did else WHO_DID_NOT, did), path, sentences, answer)

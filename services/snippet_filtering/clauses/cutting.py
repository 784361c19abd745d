"""A sentence as clauses, each with the shorter whole clauses that could stand for it."""

import re
from collections.abc import Iterator

from services.snippet_filtering.clauses.clutter import omissions, trimmed
from shared.contracts.blocks import Span
from shared.contracts.excerpts import Clause, Prose, Standing

MIN_CHARACTERS = 12
# With this many semicolons a sentence is a list of events, as in a directory of members.
LIST_SEMICOLONS = 3
MIN_PART_CHARACTERS = 30
MAX_PARTS = 5

VERB = (
    r"(?:was|were|is|are|had|has|have|became|began|wrote|won|led|made|took|went|held|left|met|grew"
    r"|spent|taught|fought|built|rose|gave|came|sang|ran|sold|drew|lost|found|[a-z]{2,}ed)\b"
)
HAS_VERB = re.compile(rf" {VERB}")
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]|\"[^\"]*\"|“[^”]*”|''.*?''")
_SEMICOLON = re.compile(r";\s+")
_WHEN = r"(?:(?:in|by|from|on) (?:\w+ ){0,2}\d{4},? |later |then |also |soon |\w+ly )?"
_BREAK = re.compile(
    r", (?=(?:which|where|while|whom?|when|after|before|including|with|to|an?|the|one of|such as"
    r"|at the age|aged|most notably|particularly|especially"
    r"|\w+ing (?:an?|the|his|her|its|in|as|to|from)) )"
    rf"|(?:,? and|;) (?={_WHEN}(?:(?P<subject>he|she) )?{_WHEN}{VERB})|; "
)
# An opening phrase that only sets the scene, up to the subject of the sentence.
_SCENE = re.compile(
    r"(?:After|Following|Before|While|Having|During|Upon|With|As|At|Among|Along|Throughout)\b"
    rf"[^;]{{15,}}?, (?=(?:s?he|(?:[A-Z][\w.]+ )?[A-Z]\w+) {_WHEN}{VERB})"
)
# The verb after one of these is not the sentence's own.
_SUBORDINATE = re.compile(
    r"(?:Although|Though|While|When|After|Before|As|Because|Since|If|Once|Having|Despite|Born|With"
    r"|[A-Z][a-z]+(?:ing|ed))\b[^,]*(?:, [A-Z\d][^,]{0,25}(?=,))*(?:,|$)"
    r"|,? (?:who|whose|whom|which|that|where|when) .*"
    r"|, [^,]*(?:,|$)"
)
# After one of these, "and" may join two verbs of a smaller clause.
_STILL_OPEN = re.compile(r" (?:both|between|that|which|who|whose|when|because|if) [^,]*$|ed$")
# In "She asked that, when she died, no one weep", the first comma ends nothing.
_DANGLES = re.compile(r"\b(?:that|which|who|and|but|or|if|because|whether|is|was|are|were)$")
_LAST_CLAUSE = re.compile(r"[;:] |(?<=ed|id) that ")
# Without what follows one of these, a sentence could mislead.
_TURNS = re.compile(r"\b(?:but|although|though|however|until|only|unless|except)\b")
_NO_START = re.compile(r"(?:and|but|or|however|nor|yet)\b|[,.;:)\]]")


def cut_clauses(page: Prose, sentence: Span, standing: Standing) -> Iterator[Clause]:
    """`standing` is the first clause's. Those that follow it take the next places."""
    text = page.text[slice(*sentence)]
    # Marks inside brackets and quotations cut nothing.
    plain = _ASIDE.sub(lambda aside: "_" * len(aside[0]), text)
    for span in _between_semicolons(plain, trimmed(text)):
        if _is_whole(plain[slice(*span)]):
            yield Clause(
                **page.origin(sentence),
                span=span,
                omitted=omissions(text, span),
                parts=_parts(plain, span, standing.acts),
                standing=standing,
            )
            standing = standing._replace(place=standing.place + 1, named=False, defines=False)


def _between_semicolons(plain: str, span: Span) -> Iterator[Span]:
    start, end = span
    if plain.count(";") >= LIST_SEMICOLONS and ":" not in plain:
        for gap in _SEMICOLON.finditer(plain, start, end):
            yield start, gap.start()
            start = gap.end()
    yield start, end


def _is_whole(plain: str) -> bool:
    """Half of a quotation is someone else speaking, and a colon announces what is not here."""
    return (
        len(plain) >= MIN_CHARACTERS
        and not re.search(r"[\"“”]|''|[:?]$", plain)
        and not _NO_START.match(plain)
    )


def _parts(plain: str, span: Span, acts: bool) -> list[Span]:
    """Each beginning that has its own verb, and each ending that is still about the actor."""
    start, end = span
    scene = _SCENE.match(plain, start) if acts else None
    starts, ends = [start, *([scene.end()] if scene else [])], [end]
    for gap in _BREAK.finditer(plain, starts[-1] + MIN_PART_CHARACTERS, end):
        before = _LAST_CLAUSE.split(plain[start : gap.start()])[-1]
        is_open = gap[0].endswith("and ") and not gap["subject"] and _STILL_OPEN.search(before)
        is_inside = (
            is_open or _DANGLES.search(plain, start, gap.start()) or _is_half_of_a_pair(before, gap)
        )
        if is_inside or not HAS_VERB.search(_SUBORDINATE.sub(" ", before)):
            continue
        if not _TURNS.search(plain, gap.end(), end):
            ends.append(gap.start())
        if gap["subject"] and acts:
            starts.append(gap.end())
    parts = ((s, e) for s in starts for e in ends if e - s >= MIN_PART_CHARACTERS)
    return [part for part in parts if part != span][:MAX_PARTS]


def _is_half_of_a_pair(before: str, gap: re.Match[str]) -> bool:
    """As in "his bold and unrivalled skill", or "from the silent era, to the talkies"."""
    if gap[0] == " and ":
        return "".join(before.split()[-1:]).islower() and not gap["subject"]
    return gap.string.startswith("to ", gap.end()) and " from " in before

"""Questions about a name that has a description: a command, an option, a setting or a term."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from services.qplm_annotation.suggestions.english import Dictionary, Usage
from services.qplm_annotation.suggestions.places import Statement, draft, statements_of
from shared.contracts.excerpts import Passage
from shared.contracts.suggestions import Draft
from shared.documents.headings import content_start, heading_name

MIN_DESCRIPTION_WORDS = 4

# A name from a program: max_connections, core.bare, KeepAlive, PGDATA.
IDENTIFIER = re.compile(
    r"(?=.*(?:[a-z][A-Z]|\w_\w|[a-z]{2}\.[A-Za-z]{2})|[A-Z]{6})[A-Za-z][\w.]*\w"
)
_OPTION = re.compile(r"(?:^|, )(--?[A-Za-z][\w-]*)(?=$|[ ,=]|\[=)")
_CALL = re.compile(r"(?:[a-z]+ )?([A-Za-z][\w.]*\w) ?\(.*")
_TYPED = re.compile(r"\S+ \([a-z ]+\)")
_KEYWORDS = re.compile(r"[A-Z][A-Z_]+(?: [A-Z][A-Z_]+){0,3}")
_PROGRAM = re.compile(r"[a-z][\w-]+(?: [a-z][\w-]+){0,2}")
_TERM = re.compile(r"[A-Za-z][A-Za-z-]+(?: [A-Za-z-]+){0,3}")
_GLOSSARY = re.compile(r"\b(?:glossary|definitions|terminology|terms|concepts)\b", re.IGNORECASE)
# What stands under these belongs to one command or function, and means nothing without it.
_PARTS = re.compile(r"\b(?:parameters|arguments|fields|members|returns|outputs)\W*$", re.IGNORECASE)
_REFERS_ON = re.compile(
    r"^(?:see|like|as|note|also|only|new in|changed in)\b|\b(?:deprecated|obsolete|synonyms?|alias"
    r"|same as|similar(?:ly)? to|equivalent|ignored|no longer|no effect|not used|unused|reserved"
    r"|above|below|previous|compatibility|(?:this|our) example)\b",
    re.IGNORECASE,
)
_ACTS = re.compile(r"(?:If|When|Do not|Don['’]t|This (?:\w+ )?(?!is )[a-z]+s) ")
_DEFAULT = re.compile(
    r"(?:^(?:The default(?: value| setting)? is|Default(?: is|:))|(?:^|^It |^This )[Dd]efaults to) "
    r"[`\"“']?(?P<value>\d(?:[\d,.]*\d)?(?: ?[A-Za-z%]+)?|[\w/.-]*\w)[`\"”']?(?:\.?$|,| \()"
)


class Entry(NamedTuple):
    """`description` is the first sentence of what is said of the name."""

    name: str
    description: Statement


def entry_drafts(passage: Passage, usage: Usage) -> Iterator[Draft]:
    """For the term or heading that opens the passage. A term under another depends on that one."""
    opening = [block for block in passage.blocks if block.start < content_start(passage)]
    statements = list(statements_of(passage))
    if not (passage.section and opening and statements):
        return
    is_term, entry = opening[-1].kind == "term", Entry(passage.section[-1], statements[0])
    if (is_term and opening[-1].level) or not describes(entry.description.text):
        return
    if entry.name.startswith("-"):
        yield from option_drafts(entry, usage.dictionary)
    elif "\n" in passage.text[slice(*opening[-1].content)]:
        # Several names, one a line, which the section's path has run together.
        return
    elif is_term and _GLOSSARY.search(" ".join([passage.title, *passage.section[:-1]])):
        yield from _term_drafts(entry, usage)
    elif (
        is_term
        and _KEYWORDS.fullmatch(entry.name)
        and (owner := command_of(passage, usage.dictionary))
    ):
        if owner.isupper() and is_action(entry.description.text, usage.dictionary):
            question = f"What does {entry.name} do in {owner}?"
            yield draft(question, "option", passage, entry.description.span)
    elif not any(map(_PARTS.search, passage.section[-2:-1])):
        yield from _identifier_drafts(entry, statements, usage.dictionary)


def option_drafts(entry: Entry, dictionary: Dictionary) -> Iterator[Draft]:
    passage, span = entry.description
    options = _OPTION.findall(entry.name)
    # A question loses its case and its hyphens, so "-a" would be the same as "-A" and "a".
    option = next((each for each in options if len(each) > 3), None)
    if option and (command := command_of(passage, dictionary)):
        yield draft(f"What does the {option} option of {command} do?", "option", passage, span)


def summary_drafts(passages: list[Passage], dictionary: Dictionary) -> Iterator[Draft]:
    """From a command's one-line summary, "tar - store files in an archive", among one page's.

    A sentence that begins with the command's name answers the question as well.
    """
    if not (command := command_of(passages[0], dictionary)):
        return
    statements = [statement for passage in passages for statement in statements_of(passage)]
    name = re.escape(command)
    summary = next((s for s in statements if re.match(rf"{name} [-–—] \w+ \w+ ", s.text)), None)
    if summary and is_action(summary.text[len(command) + 3 :], dictionary):
        sayings = [s for s in statements if re.match(rf"{name} (?:will \w+|\w+s) ", s.text)]
        drafts = [draft(f"What does {command} do?", "command", *s) for s in (summary, *sayings[:1])]
        yield drafts[0].but(places=[each.places[0] for each in drafts])


def command_of(passage: Passage, dictionary: Dictionary) -> str | None:
    """The command that a reference page or section is named for: "tar(1)" or "DROP TABLE"."""
    for heading in (*reversed(passage.section[:-1]), passage.title):
        name = heading_name(heading)
        has_manual_section = re.search(r"\(\d\w*\)$", heading)
        if _PROGRAM.fullmatch(name) and (has_manual_section or not dictionary.has(name.split()[0])):
            return name
    name = heading_name(passage.title)
    return name if _KEYWORDS.fullmatch(name) and dictionary.verb(name.split()[0]) else None


def describes(description: str) -> bool:
    """Whether it says something itself, and does not only send the reader on."""
    return len(description.split()) >= MIN_DESCRIPTION_WORDS and not _REFERS_ON.search(description)


def is_action(description: str, dictionary: Dictionary) -> bool:
    """As "Sets the limit" and "Return a copy" are, and "List of names" is not."""
    first, second, *_ = [*description.split(), "", ""]
    if _ACTS.match(description):
        return True
    if second in ("of", "for", "to", "that", "which", "is", "are", "in", "used"):
        return False
    is_order = dictionary.verb(first) and (
        not dictionary.is_noun(first) or second in ("a", "an", "the", "all")
    )
    return bool(is_order or dictionary.verb(first, "VBZ"))


def _identifier_drafts(
    entry: Entry, statements: list[Statement], dictionary: Dictionary
) -> Iterator[Draft]:
    passage, span = entry.description
    is_typed = bool(_TYPED.fullmatch(entry.name))
    call = None if is_typed else _CALL.fullmatch(entry.name)
    name = call[1] if call else heading_name(entry.name)
    if not IDENTIFIER.fullmatch(name) or dictionary.has(name.lower()) or "__" in name:
        return
    # A description that goes on from its name, in lower case, is of a field in some record.
    if entry.description.text[0].islower() and not call:
        return
    if is_action(entry.description.text, dictionary):
        yield draft(f"What does {name}{'()' if call else ''} do?", "setting", passage, span)
    elif "." in name and re.match("(?:An?|The) ", entry.description.text):
        yield draft(f"What is {name}?", "setting", passage, span)
    found = [(s, value) for s in statements if (value := _DEFAULT.search(s.source))]
    if len(found) == 1 and not call:
        (_, (start, _)), value = found[0]
        place = start + value.start("value"), start + value.end("value")
        yield draft(f"What is the default value of {name}?", "value", passage, place, is_exact=True)


def _term_drafts(entry: Entry, usage: Usage) -> Iterator[Draft]:
    if not _TERM.fullmatch(entry.name):
        return
    term = usage.uncapitalised(entry.name)
    if article := usage.article(term):
        yield draft(f"What is {article} {term}?", "definition", *entry.description)
    else:
        quoted = term if entry.name[1:].islower() else entry.name
        yield draft(f'What does "{quoted}" mean?', "definition", *entry.description)

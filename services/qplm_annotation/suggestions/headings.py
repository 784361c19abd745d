"""Questions from headings: an FAQ's own, and "How do I ...?" for a task."""

import re
from collections.abc import Iterator

from services.qplm_annotation.suggestions.english import (
    Dictionary,
    Usage,
    as_the_asker,
    points_elsewhere,
)
from services.qplm_annotation.suggestions.places import Statement, draft, statements_of
from shared.contracts.excerpts import Passage
from shared.contracts.suggestions import Draft
from shared.documents.headings import content_start, heading_name, heading_of
from shared.language.terms import content_terms

# The white space between one block and the next.
MAX_GAP = 10

_ASKS = re.compile(
    r"(?:(?:Who|What|When|Where|Which|Why|How)\b.*?\b)?"
    r"(?:is|are|was|were|do|does|did|can|could|should|must|will|has|have|happens)(?:n?['’]t)? ",
    re.IGNORECASE,
)
# A sentence, and not a formula or a link to somewhere else.
_ANSWERS = re.compile(r"(?!See )(?:[A-Z].*|.*[.:!])$")
_EMPTY_SUBJECT = re.compile(r"\b(?:is|are) there\b|\bis it (?=\w+ to )", re.IGNORECASE)
_DETERMINERS = frozenset("a an the your my".split())
# Before a bare noun, a word in -ing is often no verb: "Operating systems". These nearly always are.
_TASK_VERBS = frozenset(
    """add adjust apply build cancel change check choose clean compile configure connect convert
    copy create customize declare define delete deploy disable download edit enable export find fix
    generate get import insert install make manage modify move open recover register remove rename
    replace reset restore retrieve run save select send set share specify start stop uninstall
    update upgrade upload use verify view write""".split()
)
# A heading with one of these announces a topic, and not a thing to do.
_NOT_TASKS = frozenset(
    "understand learn introduce know be have concern regard go put see consider think".split()
)
_PLAIN_PHRASE = re.compile(r"[\w’'./+-]+(?: [\w’'./+-]+){1,9}")
_INSTRUCTS = re.compile(
    r"^To \w+ [^,]+, |\b[Yy]ou (?:can|must|should|need to)\b|\b(?:use|run|using) the \S+ command\b"
)
_LEADS_IN = re.compile(r"\b(?:use|run|type|can|steps?|commands?)\b.*[:.]$", re.IGNORECASE)
# The instructions are somewhere else.
_ANNOUNCES = re.compile(
    r"\b(?:[Tt]his|following|next|previous) (?:section|chapter|page|guide)s?\b|\bSee:"
)


def heading_drafts(passage: Passage, usage: Usage) -> Iterator[Draft]:
    """Only a section's first passage is under its heading. A short document may have a title."""
    is_first = content_start(passage) > 0 if passage.section else passage.start == 0
    if not is_first or not (statements := list(statements_of(passage))):
        return
    name = heading_name(passage.section[-1] if passage.section else heading_of(passage))
    if name.endswith("?"):
        if _ANSWERS.match(statements[0].text) and (question := _own_question(name, usage)):
            yield draft(question, "faq", passage, statements[0].span)
    elif task := _task(name, usage):
        instruction = _instruction(statements, usage.dictionary)
        if instruction and not _ANNOUNCES.search(passage.text):
            yield draft(f"How do I {task}?", "task", passage, instruction.span)


def _own_question(heading: str, usage: Usage) -> str | None:
    words = heading.split()
    is_one_sentence = not re.search(r"[.?!:] ", heading)
    if not (_ASKS.match(heading) and is_one_sentence and len(words) >= 3):
        return None
    if points_elsewhere(_EMPTY_SUBJECT.sub("", heading)):
        return None
    if len(content_terms(heading)) < (1 if re.match("What (?:is|are) ", heading, re.I) else 2):
        return None
    if words[1][0].isupper() and words[-1][0].isupper():
        return f"{words[0]} {usage.uncapitalised(' '.join(words[1:]))}"
    return heading[0].upper() + heading[1:]


def _task(heading: str, usage: Usage) -> str | None:
    """Turns "Restoring a Deleted File" into "restore a deleted file"."""
    if not _PLAIN_PHRASE.fullmatch(heading) or points_elsewhere(heading) or "__" in heading:
        return None
    dictionary = usage.dictionary
    heading, is_how_to = re.subn(r"(?i)^how to (?=\S+ )", "", heading)
    first, _, rest = heading.partition(" ")
    gerund = dictionary.verb(first, "VBG") if first.endswith("ing") else None
    verb, words = gerund or dictionary.verb(first), usage.uncapitalised(rest).split()
    if not verb or verb in _NOT_TASKS or words[0] in ("and", "or", "of", "vs", "vs.", "versus"):
        return None
    is_verb = is_how_to or words[0] in _DETERMINERS or (gerund and verb in _TASK_VERBS)
    # In "Building and testing" the second verb would stay in the wrong form.
    has_second_verb = re.search(r"(?i)\b(?:and|or) \w+ing\b", rest)
    if not is_verb or has_second_verb or not _names_its_object(verb, words, dictionary):
        return None
    phrase = " ".join([verb, *words])
    return None if usage.lacks_article(phrase) else as_the_asker(phrase)


def _names_its_object(verb: str, words: list[str], dictionary: Dictionary) -> bool:
    """In "write the scripts", only the page around them says which scripts."""
    content = [word for word in words if content_terms(word) and word not in ("up", "out")]
    if len(content) != 1:
        return bool(content)
    if not (content[0].islower() and dictionary.has(content[0])):
        return True
    is_any = words[0] in ("a", "an", "your") or (
        words == content and dictionary.is_plural(words[0])
    )
    return is_any and verb not in ("use", "make", "get", "do")


def _instruction(statements: list[Statement], dictionary: Dictionary) -> Statement | None:
    """The first sentence that tells the reader what to do, or leads into code or steps."""
    blocks = statements[0].passage.blocks
    shown = [block.start for block in blocks if block.kind in ("code", "item")]
    items = {block.content[0] for block in blocks if block.kind == "item"}
    for statement in statements:
        text, (start, end) = statement.text, statement.span
        first, second, *_ = [*text.split(), "", ""]
        is_an_order = dictionary.verb(first) and (second in _DETERMINERS or start in items)
        leads_in = _LEADS_IN.search(text) and any(0 <= at - end <= MAX_GAP for at in shown)
        if is_an_order or leads_in or _INSTRUCTS.search(text):
            return statement
    return None

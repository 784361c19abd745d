"""Questions from sentences that say what something is, who someone was, or what letters mean."""

import re
from collections.abc import Iterator

from services.qplm_annotation.suggestions.english import Usage, points_elsewhere
from services.qplm_annotation.suggestions.places import Statement, draft
from shared.contracts.blocks import Span
from shared.contracts.suggestions import Draft
from shared.documents.headings import heading_name
from shared.language.acronyms import spelt_out
from shared.language.people.life_spans import life_span, year_of_birth
from shared.language.people.names import is_full_mention, name_of
from shared.language.qplm.tree import SUBJECTS, Token, Tree
from shared.language.terms import content_terms

MIN_DEFINITION_WORDS = 5
MIN_ACRONYM_LETTERS = 3

_ASIDE = re.compile(r" ?\([^()]*\)")
_DEFINES = re.compile(
    r"(?:(?P<article>An?|The) )?(?P<subject>[\w.’'+-]+(?: [\w.’'+-]+){0,4}?) "
    r"(?:(?P<verb>is|was) (?P<meaning>(?:an?|the) .+)|are (?P<plural>[a-z].+))\.$"
)
# "A cache is a good idea" gives an opinion, and "X is a special case" leans on what came before.
_NOT_A_CLASS = re.compile(
    r"(?:\w+ ){0,2}(?:good|bad|better|best|bit|little|lot|same|only|first|last|most|more|very|not"
    r"|special|common|useful|important|leading|major|popular|relatively|default|example|exception"
    r"|result|case|problem|reason|subclass|subset|part)s?\b"
)


def may_define(statement: Statement) -> bool:
    """A quick test, which spares the parser most sentences."""
    found = _DEFINES.match(without_asides(statement))
    if not found or points_elsewhere(subject := found["subject"]):
        return False
    return (
        _is_topic(subject, statement) or _is_long_name(subject) or bool(_title(statement, subject))
    )


def without_asides(statement: Statement) -> str:
    return _ASIDE.sub("", statement.text)


def definition_drafts(statement: Statement, tree: Tree, usage: Usage) -> Iterator[Draft]:
    """For a sentence that `may_define`. `tree` is its parse `without_asides`."""
    found = _DEFINES.match(without_asides(statement))
    if not found or not (said_to_be := _predicate(tree, found.end("subject"))):
        return
    subject = found["subject"]
    own = [t for t in tree.tokens if found.start("subject") <= t.start < found.end("subject")]
    is_called_a_person = usage.dictionary.is_person(said_to_be.lemma)
    is_bare = not found["article"]
    has_a_persons_name = is_bare and any(token.entity == "PERSON" for token in own)
    has_dates = is_bare and bool(life_span(statement.text) or year_of_birth(statement.text))
    # Each sign alone misleads: Vim is "an editor", and a war has its years.
    signs = is_called_a_person + has_a_persons_name + has_dates
    if signs >= 2 and found["verb"] and (name := _title(statement, subject)):
        if has_dates or not found["meaning"].startswith("the "):
            # A life is told in clauses, so its answer need not quote the whole sentence.
            place = _place_of(said_to_be.text, statement)
            yield draft(f"Who {found['verb']} {name}?", "person", statement.passage, place)
        return
    is_a_surname = statement.passage.title.endswith(f" {subject}")
    may_be_a_person = is_a_surname or is_called_a_person or has_dates or (signs and " " in subject)
    if not (subject.istitle() and may_be_a_person) and (question := _what_is(found, own, usage)):
        yield draft(question, "definition", *statement)


def _what_is(found: re.Match[str], subject_tokens: list[Token], usage: Usage) -> str | None:
    """None if the sentence is about one case, as "The result is a list of names" is."""
    article, subject, verb = found["article"] or "", found["subject"], found["verb"] or "are"
    meaning = found["meaning"] or found["plural"]
    if len(meaning.split()) < MIN_DEFINITION_WORDS or _NOT_A_CLASS.match(meaning):
        return None
    if points_elsewhere(" ".join(meaning.split()[:3])):
        return None
    is_name = _is_long_name(subject) or not (" " in subject or usage.is_ordinary(subject))
    if not (is_name or all(t.tag.startswith(("NN", "JJ", "VBN", "HYPH")) for t in subject_tokens)):
        return None
    if article in ("A", "An"):
        is_general = verb == "is" and not _is_long_name(subject)
    elif is_name:
        is_general = not meaning.startswith("the ") and (verb != "are" or subject.endswith("s"))
    else:
        is_general = not article and verb != "was" and not meaning.startswith("the ")
        if usage.is_ordinary(subject.split()[0]):
            subject = subject[0].lower() + subject[1:]
    named = f"{article.lower()} {subject}".strip()
    return f"What {verb} {named}?" if is_general else None


def acronym_drafts(statement: Statement, usage: Usage) -> Iterator[Draft]:
    """Nobody wonders about letters that are used only where they are spelt out."""
    source = statement.source
    for letters, long_form in spelt_out(source).items():
        short = letters.upper()
        spelling = re.search(r"\W+".join(map(re.escape, long_form)), source, re.IGNORECASE)
        if spelling and len(short) >= MIN_ACRONYM_LETTERS and usage.count(short) > 1:
            place = statement.span[0] + spelling.start(), statement.span[0] + spelling.end()
            question = f"What does {short} stand for?"
            yield draft(question, "acronym", statement.passage, place, is_exact=True)


def _predicate(tree: Tree, subject_end: int) -> Token | None:
    """The noun that the subject is said to be, if the verb after it is the sentence's main one."""
    verb = next((i for i, token in enumerate(tree.tokens) if token.start > subject_end), None)
    if verb is None or tree.tokens[verb].dependency != "ROOT":
        return None
    # "Leeds is a city, and its council ..." is on its way to say something else.
    if any(tree.child(i, *SUBJECTS) is not None for i in tree.children[verb]):
        return None
    noun = tree.child(verb, "attr")
    return (
        tree.tokens[noun] if noun is not None and tree.tokens[noun].tag.startswith("NN") else None
    )


def _place_of(word: str, statement: Statement) -> Span:
    start = statement.passage.text.find(word, *statement.span)
    return statement.span if start < 0 else (start, start + len(word))


def _title(statement: Statement, subject: str) -> str | None:
    """The page's title, if it is a name of several words and the subject is that name in full."""
    title = _ASIDE.sub("", statement.passage.title.replace("_", " "))
    is_the_same = " " in title and is_full_mention(name_of(title), name_of(subject))
    return title if is_the_same and subject[0].isupper() else None


def _is_long_name(subject: str) -> bool:
    first, *others = subject.split()
    is_capitalised = bool(others) and all(word.istitle() for word in (first, *others))
    return is_capitalised and bool(content_terms(first)) and first not in others


def _is_topic(subject: str, statement: Statement) -> bool:
    """A term is named in a heading above it. "A simple test is a ..." defines nothing."""
    terms = " ".join(content_terms(subject))
    headings = map(heading_name, (statement.passage.title, *statement.passage.section))
    return bool(terms) and any(f" {terms} " in f" {' '.join(content_terms(h))} " for h in headings)

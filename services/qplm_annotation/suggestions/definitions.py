"""Questions from sentences that say what something is, who someone was, or what letters mean."""

import re
from collections.abc import Iterator

from services.qplm_annotation.suggestions.english import Usage, points_elsewhere
from services.qplm_annotation.suggestions.places import Statement, draft
from shared.contracts.suggestions import Draft
from shared.language.acronyms import spelt_out
from shared.language.people.life_spans import life_span, year_of_birth
from shared.language.people.names import is_full_mention, name_of
from shared.language.qplm.tree import Tree
from shared.language.terms import content_terms, words

MIN_DEFINITION_WORDS = 4
MIN_ACRONYM_LETTERS = 3

_ASIDE = re.compile(r" ?\([^()]*\)")
_DEFINES = re.compile(
    r"(?:(?P<article>An?|The) )?(?P<subject>[\w.’'+-]+(?: [\w.’'+-]+){0,4}?) "
    r"(?P<verb>is|was) (?P<meaning>(?:an?|the) .+)\.$"
)
# "A cache is a good idea" gives an opinion, and "X is a special case" leans on what came before.
_NOT_A_CLASS = re.compile(
    r"\w+ (?:\w+ )?(?:good|bad|better|best|bit|little|lot|same|only|first|last|most|more|very"
    r"|special|common|useful|important|default|example|exception|result|case|problem|reason)\b"
)


def may_define(statement: Statement) -> bool:
    """A quick test, which spares the parser most sentences."""
    return bool(_DEFINES.match(_ASIDE.sub("", statement.text)))


def definition_drafts(statement: Statement, tree: Tree, usage: Usage) -> Iterator[Draft]:
    if not (found := _DEFINES.match(_ASIDE.sub("", statement.text))):
        return
    article, subject, verb, meaning = found.groups("")
    if points_elsewhere(subject) or len(meaning.split()) < MIN_DEFINITION_WORDS:
        return
    if person := _person(statement, tree, subject):
        yield draft(f"Who {verb} {person}?", "person", *statement)
        return
    if _NOT_A_CLASS.match(meaning) or points_elsewhere(" ".join(meaning.split()[:3])):
        return
    if not (_is_noun_phrase(subject, tree) and _is_topic(subject, statement)):
        return
    is_name = not subject.islower() and not _is_ordinary(subject, usage)
    if article in ("A", "An"):
        is_general = verb == "is"
    elif article:
        is_general = is_name and not meaning.startswith("the ")
    else:
        subject = subject if is_name else usage.uncapitalised(subject)
        is_general = not meaning.startswith("the ") or _is_heading(subject, statement)
    if is_general and (is_name or verb == "is"):
        named = f"{article.lower()} {subject}".strip()
        yield draft(f"What {verb} {named}?", "definition", *statement)


def acronym_drafts(statement: Statement) -> Iterator[Draft]:
    source = statement.source
    for letters, long_form in spelt_out(source).items():
        short = letters.upper()
        spelling = re.search(r"\W+".join(map(re.escape, long_form)), source, re.IGNORECASE)
        if spelling and len(short) >= MIN_ACRONYM_LETTERS and re.search(rf"\b{short}\b", source):
            place = statement.span[0] + spelling.start(), statement.span[0] + spelling.end()
            question = f"What does {short} stand for?"
            yield draft(question, "acronym", statement.passage, place, is_exact=True)


def _person(statement: Statement, tree: Tree, subject: str) -> str | None:
    """The page's title, if it is a person's name and this sentence says who they are."""
    title = _ASIDE.sub("", statement.passage.title).replace("_", " ")
    if len(title.split()) < 2 or not is_full_mention(name_of(title), name_of(subject)):
        return None
    has_dates = life_span(statement.text) or year_of_birth(statement.text)
    is_a_person = any(t.entity == "PERSON" and t.text in title.split() for t in tree.tokens)
    says_who = any(t.text in ("who", "he", "she", "his", "her") for t in tree.tokens)
    return title if is_a_person and (has_dates or says_who) else None


def _is_noun_phrase(subject: str, tree: Tree) -> bool:
    """Nouns and their adjectives, as the subject of the sentence's main verb."""
    own = [token for token in tree.tokens[:8] if token.text in subject.split()]
    is_name = subject.istitle()
    return (
        any(t.dependency == "nsubj" and tree.tokens[t.head].dependency == "ROOT" for t in own)
        or not subject.replace(" ", "").isalpha()
    ) and (is_name or all(t.tag in ("NN", "NNP", "NNPS", "JJ", "VBN") for t in own))


def _is_topic(subject: str, statement: Statement) -> bool:
    """A term is named in a heading above it. "A simple test is a ..." defines nothing."""
    terms = content_terms(subject)
    return bool(terms) and any(
        f" {' '.join(terms)} " in f" {' '.join(content_terms(heading))} "
        for heading in (statement.passage.title, *statement.passage.section)
    )


def _is_heading(subject: str, statement: Statement) -> bool:
    passage = statement.passage
    return words(subject) in map(words, (passage.title, *passage.section))


def _is_ordinary(subject: str, usage: Usage) -> bool:
    """Whether its only capital is the one that opens the sentence."""
    first, *others = subject.split()
    return all(map(str.islower, others)) and first.istitle() and not usage.is_name(first)

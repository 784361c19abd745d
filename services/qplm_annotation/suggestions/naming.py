"""Whether a generated question names what it is about, and completing its names from the title."""

import re

from services.qplm_annotation.generation import Formed
from shared.language.people.names import HONORIFICS, RANKS
from shared.language.qplm.tree import Token, Tree

MAX_NAME_WORDS = 3
_OBJECTS = ("dobj", "attr", "oprd", "pobj")


def named_question(formed: Formed, tree: Tree, title: str, needs_no_object: bool) -> str | None:
    """The question with its names in full, or None if it would not single out one event."""
    tokens, title = tree.tokens, title.replace("_", " ").partition(" (")[0]
    objects = [i for i in formed.kept if tokens[i].dependency in _OBJECTS]
    named = [i for i in objects if i > formed.verb and _is_named(i, tree)]
    if not all(_is_known(i, tree) for i in objects):
        return None
    question = " ".join(formed.question.question.split())
    if formed.subject not in formed.kept:
        if not any(tokens[i].head == formed.verb for i in named):
            return None
    elif not (needs_no_object or named):
        return None
    elif not _is_named(formed.subject, tree):
        # On a page called "Harrowgate Mill", that is what "the mill" is.
        subject = " ".join(tokens[i].text for i in tree.subtree(formed.subject)).lower()
        if subject == f"the {title.rpartition(' ')[2].lower()}" and _is_a_whole_name(title):
            question = re.sub(f"(?i){re.escape(subject)}", lambda _: _with_article(title), question)
        elif subject != title.lower():
            return None
    for i in formed.kept:
        # The parser often takes a lone surname for a place or a company, so a subject is doubted.
        is_doubted = tokens[i].entity == "PERSON" or i == formed.subject
        if is_doubted and _is_one_word(i, tree) and (word := tokens[i].text) != title:
            is_titled = tree.child(i, "compound") is not None
            if is_titled or not (title.endswith(f" {word}") and _is_a_whole_name(title)):
                return None
            question = question.replace(f" {word}", f" {title}", 1)
    return question


def _is_named(noun: int, tree: Tree) -> bool:
    """With "the", one word such as "the Council" stands for a name that came before."""
    token, article = tree.tokens[noun], tree.child(noun, "det")
    if not (_is_a_name(token) and token.entity):
        return False
    is_longer = tree.child(noun, "compound", "prep", "amod") is not None
    return article is None or (is_longer and tree.tokens[article].lemma == "the")


def _is_known(noun: int, tree: Tree) -> bool:
    """Unlike "the bridge over the Tarn", "the bridge" needs the text around it."""
    article = tree.child(noun, "det")
    if article is None or tree.tokens[article].lemma in ("a", "an") or _is_named(noun, tree):
        return True
    return any(_is_a_name(tree.tokens[i]) for i in tree.subtree(noun) if i != noun)


def _is_a_name(token: Token) -> bool:
    return token.tag.startswith("NNP") and token.text[0].isupper() and token.entity != "DATE"


def _is_one_word(noun: int, tree: Tree) -> bool:
    """A name of one word, not counting a title such as "Captain"."""
    token = tree.tokens[noun]
    others = {
        tree.tokens[i].text.lower().rstrip(".")
        for i in tree.children[noun]
        if tree.tokens[i].dependency in ("compound", "det", "prep")
    }
    return _is_a_name(token) and token.dependency != "compound" and others <= RANKS | HONORIFICS


def _is_a_whole_name(title: str) -> bool:
    return title.istitle() and 1 < len(title.split()) <= MAX_NAME_WORDS


def _with_article(title: str) -> str:
    return f"the {title.removeprefix('The ')}"

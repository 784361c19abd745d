"""What a pattern rule can see: a word's form, the steps of a path, and an answer's class."""

import re
from collections.abc import Iterator, Mapping

from shared.language.qplm.tree import SUBJECTS, Token, Tree

FORMS = ("active", "passive", "noun")
CLASSES = ("person", "place", "time", "amount", "thing", "clause", "adjective", "adverb", "wh")

_PEOPLE = frozenset(
    """i me we us you he him she her they them who whom myself yourself himself herself ourselves
    themselves someone somebody anyone anybody everyone everybody nobody""".split()
)
_ENTITY_CLASSES = {
    **dict.fromkeys(("PERSON", "ORG", "NORP"), "person"),
    **dict.fromkeys(("GPE", "LOC", "FAC"), "place"),
    **dict.fromkeys(("DATE", "TIME"), "time"),
    **dict.fromkeys(("MONEY", "PERCENT", "QUANTITY", "CARDINAL"), "amount"),
}
_TAG_CLASSES = {"VB": "clause", "MD": "clause", "JJ": "adjective", "RB": "adverb", "CD": "amount"}
_TIME = re.compile(r"(?:1\d|20)\d\ds?|today|tonight|tomorrow|yesterday")
_DEAD_ENDS = frozenset({"punct", "det", "aux", "auxpass", "cc", "case", "mark", "neg", "prt"})


def form_of(tree: Tree, at: int) -> str | None:
    """None for a word that heads no triple."""
    token = tree.tokens[at]
    if token.is_verb and token.dependency not in ("aux", "auxpass"):
        return "passive" if tree.is_passive(at) else "active"
    return "noun" if token.tag.startswith(("NN", "PRP", "CD")) else None


def class_of(token: Token, nouns: Mapping[str, str]) -> str:
    """By named-entity type if there is one, else by part of speech and the list of nouns."""
    if token.is_wh:
        return "wh"
    if _TIME.fullmatch(token.lemma.lower()) and token.entity in ("", "DATE"):
        return "time"
    by_tag = _TAG_CLASSES.get(token.tag[:2])
    if token.entity in _ENTITY_CLASSES and by_tag != "clause":
        return _ENTITY_CLASSES[token.entity]
    if by_tag or token.lemma in _PEOPLE:
        return by_tag or "person"
    is_name = token.tag.startswith("NNP") and not token.entity
    return nouns.get(token.lemma.lower(), "person" if is_name else "thing")


def steps_from(tree: Tree, at: int) -> Iterator[tuple[int, str, str]]:
    """Each neighbour, with the step to it (">dobj" down, "<xcomp" up) and the step's qualifier."""
    tokens = tree.tokens
    for i in tree.children[at]:
        if tokens[i].dependency not in _DEAD_ENDS:
            yield i, f">{tokens[i].dependency}", _qualifier_down(tree, i)
    if tokens[at].head != at:
        yield tokens[at].head, f"<{tokens[at].dependency}", _qualifier_up(tree, at)


def answer_token(tree: Tree, at: int) -> int:
    """In "because he was depressed" the answer is the complement, not "was"."""
    if tree.tokens[at].lemma != "be":
        return at
    complement = tree.child(at, "acomp", "attr")
    return at if complement is None else complement


def _qualifier_down(tree: Tree, at: int) -> str:
    """The word stepped to or, for an adverbial clause, the word that introduces it."""
    tokens = tree.tokens
    if tokens[at].dependency != "advcl":
        return tokens[at].lemma.lower()
    openers = (tokens[i] for i in tree.children[at])
    return next((t.lemma for t in openers if t.dependency == "mark" or t.tag in ("WRB", "TO")), "-")


def _qualifier_up(tree: Tree, at: int) -> str:
    """What the word lacks, and so may find above itself."""
    token = tree.tokens[at]
    if not token.is_verb:
        return token.lemma.lower()
    subject, direct = tree.child(at, *SUBJECTS), tree.child(at, "dobj")
    if subject is None or tree.tokens[subject].is_wh:
        beside_object = token.dependency == "xcomp" and tree.child(token.head, "dobj") is not None
        return "after-object" if beside_object else "no-subject"
    openers = (tree.tokens[i] for i in tree.children[at] if tree.tokens[i].tag == "WRB")
    complete = direct is not None and not tree.tokens[direct].is_wh
    return next((t.lemma for t in openers), "complete" if complete else "no-object")

"""From PropBank's roles to question labels (Pizzato 2009, 5.3.1)."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate

from services.qplm_annotation.training.propbank import GoldSentence, Node, Proposition
from shared.language.qplm.labels import PREPOSITIONS
from shared.language.qplm.parser import Parser
from shared.language.qplm.paths import class_of
from shared.language.qplm.tree import Tree

_MODIFIERS = {
    "ARGM-TMP": "When",
    "ARGM-LOC": "Where",
    "ARGM-DIR": "Where",
    "ARGM-GOL": "Where",
    "ARGM-MNR": "How",
    "ARGM-EXT": "HowMuch",
    "ARGM-CAU": "Why",
    "ARGM-PRP": "Why",
    "ARGM-ADV": "Adv",
    "ARGM-PRD": "Adv",
    "ARGM-COM": "WithWhat",
    "ARGM-PRR": "Obj",
}
_CORE = ("ARG0", "ARG1", "ARG2", "ARG3", "ARG4", "ARG5")
_DIRECTIONS = {"from": "FromWhere", "to": "ToWhere", "into": "ToWhere"}
_WITH_PREPOSITION = {name.lower(): f"{name}What" for name in PREPOSITIONS} | {"out": "OutOfWhat"}
_HAVE = frozenset({"have", "has", "had", "having", "'ve", "'d"})
PARSE_BATCH = 500


@dataclass(frozen=True)
class Example:
    """A sentence as the parser sees it, and PropBank's labels by verb and answer token.

    Labels are roles (Subj, Obj) and not yet question words (Who, Whom, What).
    """

    tree: Tree
    labels: dict[tuple[int, int], str]


def examples(
    sentences: Iterable[GoldSentence], parser: Parser, nouns: Mapping[str, str]
) -> Iterator[Example]:
    """Only the words reach the parser: not PropBank's tags, trees or predicates."""
    pending = list(sentences)
    for first in range(0, len(pending), PARSE_BATCH):
        batch = pending[first : first + PARSE_BATCH]
        trees = parser.parse([(" ".join(gold.words), 0) for gold in batch])
        yield from (_example(gold, tree, nouns) for gold, tree in zip(batch, trees, strict=True))


def _example(gold: GoldSentence, tree: Tree, nouns: Mapping[str, str]) -> Example:
    starts = accumulate((len(word) + 1 for word in gold.words[:-1]), initial=0)
    at_offset = {token.start: i for i, token in enumerate(tree.tokens)}
    # A word that the parser lacks gets a number that no triple has, and so counts as missed.
    token_of = [at_offset.get(start, -1 - start) for start in starts]
    labels = {}
    for proposition in gold.propositions:
        for role, start, end in proposition.arguments:
            node = gold.covering(start, end)
            for head in gold.heads(node):
                token = token_of[head]
                kind = class_of(tree.tokens[token], nouns) if token >= 0 else "thing"
                label = _label(gold, proposition, role, node, kind)
                if label and head != proposition.verb and not gold.tags[head].startswith("W"):
                    labels[token_of[proposition.verb], token] = label
    return Example(tree, labels)


def _label(
    gold: GoldSentence, proposition: Proposition, role: str, node: Node, kind: str
) -> str | None:
    """None for roles that no question asks for: modals, negation, discourse markers, references."""
    preposition = gold.words[node.start].lower() if node.label == "PP" else None
    if label := _MODIFIERS.get(role):
        if label == "Where" and preposition in _DIRECTIONS:
            return "Whom" if (preposition, kind) == ("to", "person") else _DIRECTIONS[preposition]
        return "HowLong" if (label, preposition) == ("When", "for") else label
    if role not in _CORE:
        return None
    if role == "ARG0" or (role == "ARG1" and _is_sole_subject(gold, proposition, node)):
        return "Subj"
    if preposition is None:
        return "Obj"
    if kind == "place" and preposition in (*_DIRECTIONS, "in", "at", "on", "near"):
        return _DIRECTIONS.get(preposition, "Where")
    if (preposition, kind) == ("to", "person"):
        return "Whom"
    return _WITH_PREPOSITION.get(preposition, "Obj")


def _is_sole_subject(gold: GoldSentence, proposition: Proposition, node: Node) -> bool:
    """PropBank makes a patient of the one who dies, arrives or is born. The question is "Who?"."""
    verb = proposition.verb
    if gold.words[verb].lower() == "born":
        return True
    if any(role == "ARG0" for role, _, _ in proposition.arguments):
        return False
    if proposition.roleset.startswith("be."):
        return True
    perfect = _HAVE.intersection(word.lower() for word in gold.words[max(0, verb - 3) : verb])
    passive = gold.tags[verb] == "VBN" and (
        not perfect or "been" in gold.words[max(0, verb - 2) : verb]
    )
    return node.end <= verb and not passive

"""Reading PropBank's columns, and finding the head words of arguments in its own parse trees."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import Path

from nltk import Tree

from shared.contracts.errors import InputError

_WORD, _TAG, _PARSE, _ROLESET, _FIRST_ROLES = 3, 4, 5, 7, 8
_BRACKETS = {"-LRB-": "(", "-RRB-": ")"}
_BE = frozenset({"be", "is", "are", "was", "were", "am", "been", "being", "'s", "'re", "'m"})
_CLAUSES = ("S", "SQ", "SINV", "SBAR", "SBARQ", "VP")


@dataclass
class Node:
    """A constituent, or a word with its tag. It covers the words `start` to `end`, exclusive."""

    label: str
    start: int
    end: int
    children: list["Node"] = field(default_factory=list)


@dataclass(frozen=True)
class Proposition:
    verb: int
    roleset: str
    arguments: list[tuple[str, int, int]]


@dataclass(frozen=True)
class GoldSentence:
    words: list[str]
    tags: list[str]
    tree: Node
    propositions: list[Proposition]

    def covering(self, start: int, end: int) -> Node:
        """The constituent with that span, or one made of the largest that lie within it."""
        parts = list(_within(self.tree, start, end))
        return parts[0] if len(parts) == 1 else Node("NP", start, end, parts)

    def heads(self, node: Node) -> list[int]:
        """Content heads: a preposition's object, a clause's main verb, each of joined nouns."""
        parts = [child for child in node.children if child.label[0].isalpha() or child.label == "$"]
        if not parts:
            return [node.start]
        if node.label in ("PP", "WHPP"):
            objects = [part for part in parts if part.children and part.label != "ADVP"]
            return self.heads(objects[0] if objects else parts[-1])
        if node.label in _CLAUSES:
            return self._clause_head(node, parts)
        phrases = [part for part in parts if part.label == node.label and not self._owner(part)]
        if phrases:
            joined = any(part.label in ("CC", "CONJP") for part in parts)
            return [head for p in phrases[: None if joined else 1] for head in self.heads(p)]
        wanted = {"ADJP": ("JJ", "VB"), "ADVP": ("RB",)}.get(node.label, ("NN", "PRP", "NML"))
        groups = [list(g) for is_and, g in groupby(parts, lambda p: p.label == "CC") if not is_and]
        found = [
            matches[-1] for g in groups if (matches := [p for p in g if p.label.startswith(wanted)])
        ]
        fallback = [part for part in parts if part.label not in ("PP", "SBAR")] or parts
        return [head for part in found or fallback[-1:] for head in self.heads(part)]

    def _clause_head(self, node: Node, parts: list[Node]) -> list[int]:
        for labels in (("VP",), _CLAUSES if node.label != "VP" else ()):
            if inner := next((part for part in parts if part.label in labels), None):
                return self.heads(inner)[:1]
        verb = next((part for part in parts if part.label.startswith(("VB", "MD"))), parts[-1])
        if self.words[verb.start].lower() in _BE:
            after = (p for p in parts if p.start > verb.start and p.label in ("NP", "ADJP"))
            verb = next(after, verb)
        return self.heads(verb)[:1]

    def _owner(self, node: Node) -> bool:
        return self.tags[node.end - 1] == "POS"


def read_propbank(path: Path) -> Iterator[GoldSentence]:
    with path.open(encoding="utf-8") as lines:
        for has_text, block in groupby(enumerate(lines, 1), lambda entry: bool(entry[1].strip())):
            numbered = list(block)
            try:
                if has_text:
                    yield _sentence([line.rstrip("\r\n").split("\t") for _, line in numbered])
            except (IndexError, ValueError):
                raise InputError(
                    f"{path}, line {numbered[0][0]}: this sentence is not in PropBank's columns."
                ) from None


def _sentence(rows: list[list[str]]) -> GoldSentence:
    tags = [row[_TAG] for row in rows]
    propositions = []
    predicates = [i for i, row in enumerate(rows) if row[_ROLESET] != "-"]
    for column, verb in enumerate(predicates, _FIRST_ROLES):
        if tags[verb].startswith("VB"):
            spans = _brackets([row[column] for row in rows], tags).children
            arguments = [(span.label, span.start, span.end) for span in spans if span.children]
            propositions.append(Proposition(verb, rows[verb][_ROLESET], arguments))
    words = [_BRACKETS.get(row[_WORD], row[_WORD]) for row in rows]
    return GoldSentence(words, tags, _brackets([row[_PARSE] for row in rows], tags), propositions)


def _brackets(bits: list[str], tags: list[str]) -> Node:
    """The tree that a column such as `(S(NP*`, `*)`, `*)` spells."""
    spelt = " ".join(bit.replace("*", f" {i} ") for i, bit in enumerate(bits))

    def node(tree: Tree | str) -> Node:
        if isinstance(tree, str):
            return Node(tags[int(tree)], int(tree), int(tree) + 1)
        children = list(map(node, tree))
        return Node(tree.label(), children[0].start, children[-1].end, children)

    return node(Tree.fromstring(f"(TOP {spelt})"))


def _within(node: Node, start: int, end: int) -> Iterator[Node]:
    if start <= node.start and node.end <= end:
        yield node
    elif node.start < end and start < node.end:
        for child in node.children:
            yield from _within(child, start, end)

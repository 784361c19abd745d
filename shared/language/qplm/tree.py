"""A parsed sentence."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

SUBJECTS = frozenset({"nsubj", "nsubjpass", "csubj", "csubjpass", "expl"})


@dataclass(slots=True)
class Token:
    """`start` is an offset in the parsed text. `head` indexes the sentence; a root's is itself."""

    start: int
    text: str
    lemma: str
    tag: str
    dependency: str
    head: int
    entity: str
    opens_entity: bool

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def is_verb(self) -> bool:
        return self.tag.startswith("VB")

    @property
    def is_wh(self) -> bool:
        return self.tag.startswith("W")


def children_of(heads: list[int]) -> list[list[int]]:
    children: list[list[int]] = [[] for _ in heads]
    for i, head in enumerate(heads):
        if head != i:
            children[head].append(i)
    return children


class Tree:
    """Make a new one after changing a token's head."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens

    @cached_property
    def children(self) -> list[list[int]]:
        return children_of([token.head for token in self.tokens])

    def child(self, parent: int, *dependencies: str) -> int | None:
        """The first child with one of the dependencies."""
        tokens = self.tokens
        return next(
            (i for i in self.children[parent] if tokens[i].dependency in dependencies), None
        )

    def subtree(self, top: int, without: frozenset[str] = frozenset()) -> list[int]:
        """In order; `without` prunes the top's own children by dependency."""
        found = [top, *(i for i in self.children[top] if self.tokens[i].dependency not in without)]
        position = 1
        while position < len(found):
            found += self.children[found[position]]
            position += 1
        return sorted(found)

    def conjuncts(self, first: int) -> Iterator[int]:
        """The token, and those joined to it by "and" or "or"."""
        pending = [first]
        while pending:
            yield (current := pending.pop())
            pending += (i for i in self.children[current] if self.tokens[i].dependency == "conj")

    def is_passive(self, verb: int) -> bool:
        token = self.tokens[verb]
        # Nobody is "born by" anyone: the word behaves as a verb of its own, with a subject.
        if token.lemma == "born":
            return False
        if self.child(verb, "auxpass", "agent") is not None:
            return True
        if token.tag != "VBN" or self.child(verb, "aux", "nsubj") is not None:
            return False
        if token.dependency == "conj" and self.tokens[token.head].is_verb:
            return self.child(token.head, "auxpass") is not None or self.child(verb, "dobj") is None
        return True

"""The trie classifier (Pizzato 2009, 3.1): a question takes the class of its longest known path."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Self

from pydantic import BaseModel

from shared.language.questions import BE

LOOK_AHEAD = 3
# Rarer words share one branch, which is also the one that a word without a branch takes.
MIN_SEEN = 3
_RARE, _END = "*", "?"


class Trie(BaseModel):
    """A node: the class frequencies of the questions that pass through it, and its children."""

    counts: dict[str, int]
    children: dict[str, "Trie"] = {}

    def classify(self, question: str) -> str:
        node, skipped = self, 0
        for word in _path(question):
            if child := node.children.get(word) or node.children.get(_RARE):
                node, skipped = child, 0
            elif (skipped := skipped + 1) > LOOK_AHEAD:
                break
        return max(node.counts, key=node.counts.__getitem__)

    @classmethod
    def fit(cls, questions: Sequence[str], labels: Sequence[str]) -> Self:
        paths = [_path(question) for question in questions]
        seen = Counter(word for path in paths for word in path)
        paths = [[word if seen[word] >= MIN_SEEN else _RARE for word in path] for path in paths]
        return cls._grow(list(zip(paths, labels, strict=True)))

    @classmethod
    def _grow(cls, examples: list[tuple[list[str], str]]) -> Self:
        """A path stops once its questions agree: the rest could not change the class."""
        counts = Counter(label for _, label in examples)
        branches = defaultdict(list)
        for path, label in examples:
            if path and len(counts) > 1:
                branches[path[0]].append((path[1:], label))
        children: dict[str, Trie] = {word: cls._grow(rest) for word, rest in branches.items()}
        return cls(counts=dict(counts), children=children)


def _path(question: str) -> list[str]:
    """Forms of "be" are one word, and so are "a" and "an"."""
    same = {"an": "a"} | dict.fromkeys(BE, "is")
    return [*(same.get(word, word) for word in question.split()), _END]

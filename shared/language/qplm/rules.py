"""Pattern rules: reading their files, and finding a sentence's triples with them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple, Self

from shared.contracts.errors import InputError
from shared.language.qplm.labels import LABELS, specific
from shared.language.qplm.paths import CLASSES, FORMS, answer_token, class_of, form_of, steps_from
from shared.language.qplm.tree import Tree
from shared.learning.model_files import own_or_shipped

SHIPPED = Path(__file__).parent / "model"
WRITTEN, LEARNED, NOUNS = "written.rules", "learned.rules", "nouns.txt"
FORMAT_LINE = "format 1"
ANY, NO_TRIPLE = "*", "-"

_STEP = re.compile(r"[<>]\w+(?::\S+)?")


class Triple(NamedTuple):
    """Q(W) -> A, with W and A as token numbers."""

    label: str
    head: int
    answer: int


class Rule(NamedTuple):
    label: str
    word: str
    form: str
    path: tuple[str, ...]
    answer_class: str

    @classmethod
    def parse(cls, line: str) -> Self:
        fields = line.split()
        if len(fields) < 5:
            raise ValueError("a rule is: label, word, form, one or more steps, answer class")
        label, word, form, *path, answer_class = fields
        for value, allowed, what in (
            (label, (*LABELS, NO_TRIPLE), "a label"),
            (form, FORMS, "a form"),
            (answer_class, (*CLASSES, ANY), "an answer class"),
        ):
            if value not in allowed:
                raise ValueError(f"{value!r} is not {what}. Choose from: {' '.join(allowed)}")
        if wrong := next((step for step in path if not _STEP.fullmatch(step)), None):
            raise ValueError(f"{wrong!r} is not a step, such as >dobj, >prep:in or <xcomp")
        return cls(label, word, form, tuple(path), answer_class)

    def __str__(self) -> str:
        path = " ".join(self.path)
        return f"{self.label:11} {self.word:12} {self.form:8} {path:44} {self.answer_class:9}"


@dataclass
class _Node:
    """The rules whose path ends here, by word and answer class, each with its precedence."""

    rules: dict[tuple[str, str], tuple[int, str]] = field(default_factory=dict)
    steps: dict[str, "_Node"] = field(default_factory=dict)


class RuleSet:
    """For each pair of words, the first rule that fits decides."""

    def __init__(self, rules: Iterable[Rule], nouns: dict[str, str]) -> None:
        self.nouns = nouns
        self._roots = {form: _Node() for form in FORMS}
        for place, rule in enumerate(rules):
            node = self._roots[rule.form]
            for step in rule.path:
                node = node.steps.setdefault(step, _Node())
            node.rules.setdefault((rule.word, rule.answer_class), (place, rule.label))

    @classmethod
    def load(cls, folder: Path | None) -> Self:
        """A file that the folder lacks is taken from those shipped."""
        if folder and not any((folder / name).exists() for name in (WRITTEN, LEARNED, NOUNS)):
            raise InputError(f"{folder} has none of {WRITTEN}, {LEARNED} and {NOUNS}.")
        written, learned, nouns = (
            own_or_shipped(name, folder, SHIPPED) for name in (WRITTEN, LEARNED, NOUNS)
        )
        return cls([*read_rules(written), *read_rules(learned)], read_nouns(nouns))

    def triples(self, tree: Tree) -> list[Triple]:
        classes = [class_of(token, self.nouns) for token in tree.tokens]
        steps = [list(steps_from(tree, i)) for i in range(len(tree.tokens))]
        found: dict[tuple[int, int], str] = {}
        for head, token in enumerate(tree.tokens):
            if not (form := form_of(tree, head)):
                continue
            decided: dict[int, tuple[int, str]] = {}
            for end, node in _walk(steps, self._roots[form], head, head):
                kind = classes[end]
                for key in ((token.lemma, kind), (token.lemma, ANY), (ANY, kind), (ANY, ANY)):
                    if rule := node.rules.get(key):
                        decided[end] = min(rule, decided.get(end, rule))
            for end, (_, label) in sorted(decided.items()):
                for answer in _answers(tree, end, head) if label != NO_TRIPLE else ():
                    found.setdefault((head, answer), specific(label, classes[answer] == "person"))
        return [Triple(label, head, answer) for (head, answer), label in found.items()]


def _walk(
    steps: list[list[tuple[int, str, str]]], node: _Node, at: int, came_from: int
) -> Iterator[tuple[int, _Node]]:
    """Follow only the paths that some rule has."""
    for to, step, qualifier in steps[at]:
        for key in (step, f"{step}:{qualifier}") if to != came_from else ():
            if following := node.steps.get(key):
                yield to, following
                if following.steps:
                    yield from _walk(steps, following, to, at)


def _answers(tree: Tree, end: int, head: int) -> Iterator[int]:
    """Each noun of "Ana and Bo" is an answer."""
    if tree.tokens[end].is_verb:
        ends = [answer_token(tree, end)]
    else:
        ends = [i for i in tree.conjuncts(end) if not tree.tokens[i].is_verb]
    return (i for i in ends if i != head and any(map(str.isalnum, tree.tokens[i].text)))


def read_rules(path: Path) -> Iterator[Rule]:
    for number, line in _entries(path):
        try:
            yield Rule.parse(line)
        except ValueError as error:
            raise InputError(f"{path}, line {number}: {error}.") from None


def read_nouns(path: Path) -> dict[str, str]:
    nouns = {}
    for number, line in _entries(path):
        kind, *words = line.split()
        if kind not in CLASSES:
            raise InputError(f"{path}, line {number}: start with a class: {' '.join(CLASSES)}.")
        nouns.update(dict.fromkeys(words, kind))
    return nouns


def _entries(path: Path) -> list[tuple[int, str]]:
    """The numbered lines after the format line, without comments and blank lines."""
    lines = enumerate(path.read_text(encoding="utf-8-sig", errors="replace").splitlines(), 1)
    entries = [(number, text) for number, line in lines if (text := line.partition("#")[0].strip())]
    if not entries or entries[0][1] != FORMAT_LINE:
        raise InputError(f"{path} must begin with the line `{FORMAT_LINE}`.")
    return entries[1:]

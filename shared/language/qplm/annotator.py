"""From text to trees and triples."""

import logging
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from shared.contracts.excerpts import Passage
from shared.contracts.result import TripleView
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.parser import Parser, Sentence
from shared.language.qplm.questions import question_triples
from shared.language.qplm.rules import RuleSet, Triple
from shared.language.qplm.tree import Tree

log = logging.getLogger(__name__)


class Annotated(NamedTuple):
    """A sentence. `slot` is the open one among a question's triples."""

    tree: Tree
    triples: list[Triple]
    slot: Triple | None = None

    def views(self) -> list[TripleView]:
        tokens = self.tree.tokens
        return [
            TripleView(
                label=triple.label,
                head=tokens[triple.head].lemma,
                answer=tokens[triple.answer].lemma,
                head_span=(tokens[triple.head].start, tokens[triple.head].end),
                answer_span=(tokens[triple.answer].start, tokens[triple.answer].end),
                open=triple == self.slot,
            )
            for triple in self.triples
        ]


class Annotator:
    def __init__(self, rules_folder: Path | None, entities: bool = True) -> None:
        self._rules = RuleSet.load(rules_folder)
        self._parser = Parser(entities)

    def sentences(self, sentences: Sequence[Sentence]) -> list[Annotated]:
        return [
            Annotated(*question_triples(tree, self._rules))
            if _is_question(tree)
            else Annotated(tree, self._rules.triples(tree))
            for tree in self._parser.parse(sentences)
        ]

    def passages(self, passages: Sequence[Passage]) -> list[Passage]:
        """The passages with their annotations. One that breaks the parser gets an empty one."""
        try:
            return self._annotated(passages)
        except Exception:
            if len(passages) > 1:
                return [self.passages([passage])[0] for passage in passages]
            log.exception("cannot annotate a passage of %r", passages[0].document_id)
            return [passages[0].but(annotation=Annotation(passages[0].text).pack())]

    def _annotated(self, passages: Sequence[Passage]) -> list[Passage]:
        spans = [(p.text[start:end], start) for p in passages for start, end in p.sentences]
        annotated = iter(self.sentences(spans))
        return [
            p.but(
                annotation=Annotation.of(p.text, [next(annotated)[:2] for _ in p.sentences]).pack()
            )
            for p in passages
        ]


def _is_question(tree: Tree) -> bool:
    tokens = tree.tokens
    return bool(tokens) and (
        tokens[-1].text == "?" or (tokens[0].is_wh and tokens[-1].text.isalnum())
    )

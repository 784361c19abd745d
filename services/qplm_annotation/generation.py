"""The questions that a sentence answers (Pizzato 2009, 5.1.2): take out a node and ask for it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from shared.contracts.result import GeneratedQuestion
from shared.language.qplm.labels import PARENTS
from shared.language.qplm.rules import Triple
from shared.language.qplm.tree import Tree

MAX_QUESTION_TOKENS = 30
_ASIDES = frozenset({"punct", "cc", "conj", "appos", "relcl", "parataxis", "mark", "intj", "dep"})
_SUBORDINATE = frozenset({"advcl", "ccomp", "relcl", "acl", "appos", "pcomp", "csubj"})
_MODIFIERS = {"HowMany": "how many", "Whose": "whose", "Which": "which"}
_DO = {"VBD": "did", "VBZ": "does", "VBP": "do"}
_PREPOSITIONS = ("prep", "agent", "dative")


class Formed(NamedTuple):
    """A question, with the numbers of the tokens that it keeps and of those that answer it."""

    question: GeneratedQuestion
    verb: int
    subject: int
    kept: list[int]
    answer: list[int]


def generate_questions(text: str, tree: Tree, triples: list[Triple]) -> list[GeneratedQuestion]:
    return [formed.question for formed in form_questions(text, tree, triples)]


def form_questions(text: str, tree: Tree, triples: list[Triple]) -> list[Formed]:
    questions: dict[str, Formed] = {}
    for triple in triples:
        clause = _Clause.around(text, tree, triple.head)
        for formed in clause.questions(triple) if clause else ():
            questions.setdefault(formed.question.question, formed)
    return list(questions.values())


class _Clause:
    """A finite verb, its subject and auxiliaries, and the rest of its words."""

    def __init__(self, text: str, tree: Tree, verb: int, subject: int, helpers: list[int]) -> None:
        self.text, self.tree = text, tree
        self.verb, self.subject, self.helpers = verb, subject, helpers
        self.subject_words = self._content(subject)
        phrases = [
            tree.subtree(i, frozenset({"relcl", "appos"}))
            for i in tree.children[verb]
            if not _is_an_aside(tree, i) and i != subject and i not in helpers
        ]
        # What came before the subject, as "Today," does, goes to the end of a question.
        fronted = [i for phrase in phrases if phrase[0] < subject for i in phrase]
        self.predicate = (
            sorted([verb, *(i for p in phrases if p[0] > subject for i in p)]) + fronted
        )

    @classmethod
    def around(cls, text: str, tree: Tree, at: int) -> "_Clause | None":
        """The main clause that a word belongs to, unless it stands in a subordinate one."""
        tokens = tree.tokens
        while tokens[at].head != at and not (
            tokens[at].is_verb and tokens[at].dependency == "conj"
        ):
            if tokens[at].dependency in _SUBORDINATE:
                return None
            at = tokens[at].head
        owner = at
        while (
            tree.child(owner, "nsubj", "nsubjpass") is None and tokens[owner].dependency == "conj"
        ):
            owner = tokens[owner].head
        subject = tree.child(owner, "nsubj", "nsubjpass")
        helpers = _helpers(tree, at) or (_helpers(tree, owner) if tokens[at].tag not in _DO else [])
        if subject is None or not tokens[at].is_verb or not (helpers or tokens[at].tag in _DO):
            return None
        return cls(text, tree, at, subject, helpers)

    def questions(self, triple: Triple) -> Iterator[Formed]:
        tokens, tree = self.tree.tokens, self.tree
        answer = tokens[triple.answer]
        if answer.tag.startswith("PRP") or answer.dependency == "conj" or triple.label == "Adv":
            return
        if triple.label == "HowOld" and triple.head == self.subject and not self.helpers:
            asks, quoted = "how old", [triple.answer]
            top = self._argument(triple._replace(head=self.verb))
        elif tokens[triple.head].is_verb:
            top = self._argument(triple)
            asks, quoted = self._question_word(triple.label, top), self._content(top)
        elif triple.label in _MODIFIERS and self._picks_out(triple):
            top, quoted = triple.head, tree.subtree(triple.answer, frozenset({"case"}))
            noun = [i for i in tree.subtree(top, _ASIDES) if i > max(tree.subtree(triple.answer))]
            asks = f"{_MODIFIERS[triple.label]} {self._spell(noun)}"
            if tokens[tokens[top].head].dependency in _PREPOSITIONS:
                top = tokens[top].head
                asks = f"{tokens[top].lemma} {asks}"
        else:
            return
        if body := self._without(top):
            start, end = tokens[quoted[0]].start, tokens[quoted[-1]].end
            question = GeneratedQuestion(
                question=f"{asks[0].upper()}{asks[1:]} {body}?",
                answer=self.text[start:end],
                answer_span=(start, end),
            )
            kept = {*self.subject_words, *self.helpers, *self.predicate} - set(tree.subtree(top))
            yield Formed(question, self.verb, self.subject, sorted(kept), quoted)

    def _argument(self, triple: Triple) -> int:
        """The top of the phrase that holds the answer: its preposition or its clause's verb."""
        tokens, at = self.tree.tokens, triple.answer
        while tokens[at].head not in (at, triple.head) and at != self.subject:
            at = tokens[at].head
        return at

    def _picks_out(self, triple: Triple) -> bool:
        """A name, owner or number before a noun, and not one word of a longer name or a date."""
        noun, modifier = self.tree.tokens[triple.head], self.tree.tokens[triple.answer]
        is_name = triple.label != "Which" or modifier.tag.startswith("NNP")
        is_argument = noun.dependency in ("nsubj", "nsubjpass", "dobj", "pobj", "attr")
        return is_name and is_argument and triple.answer < triple.head and noun.tag in ("NN", "NNS")

    def _question_word(self, label: str, top: int) -> str:
        token = self.tree.tokens[top]
        pronoun = "whom" if label in ("Who", "Whom", "ToWhom") else "what"
        if top == self.subject:
            return pronoun.removesuffix("m")
        if (
            label in ("Subj", "Who", "Whom")
            or "What" in (label, PARENTS[label])
            or label == "ToWhom"
        ):
            return f"{token.lemma} {pronoun}" if token.dependency in _PREPOSITIONS else pronoun
        return re.sub(r"(?<=.)(?=[A-Z])", " ", label.removeprefix("To")).lower()

    def _content(self, top: int) -> list[int]:
        if self.tree.tokens[top].dependency in _PREPOSITIONS:
            inner = self.tree.child(top, "pobj", "pcomp")
            top = top if inner is None else inner
        # "The merchant Edith Callow" is one name; "Edith Callow, a merchant," has an aside.
        tree = self.tree
        has_aside = any(tree.tokens[i].text in ",(" for i in tree.children[top])
        words = tree.subtree(top, frozenset({"relcl", "appos"} if has_aside else ()))
        while len(words) > 1 and tree.tokens[words[-1]].dependency == "punct":
            words.pop()
        return words

    def _without(self, top: int) -> str | None:
        """The clause in a question's order, less the phrase under `top`."""
        tokens = self.tree.tokens
        if top == self.subject:
            order = [*self.helpers, *self.predicate]
            return self._spell(order) if len(order) <= MAX_QUESTION_TOKENS else None
        if top not in self.predicate or top == self.verb:
            return None
        gone = set(self.tree.subtree(top))
        rest = [i for i in self.predicate if i not in gone]
        if len(rest) + len(self.subject_words) > MAX_QUESTION_TOKENS:
            return None
        verb = tokens[self.verb]
        if self.helpers:
            return self._spell([self.helpers[0], *self.subject_words, *self.helpers[1:], *rest])
        if verb.lemma == "be":
            return self._spell(
                [self.verb, *self.subject_words, *(i for i in rest if i != self.verb)]
            )
        return f"{_DO[verb.tag]} {self._spell([*self.subject_words, *rest], bare=self.verb)}"

    def _spell(self, order: list[int], bare: int | None = None) -> str:
        """Join tokens, with the text's own spacing between neighbours."""
        tokens, spelled = self.tree.tokens, ""
        for before, i in zip([-2, *order], order, strict=False):
            word = (
                tokens[i].lemma if i == bare else {"n't": "not"}.get(tokens[i].text, tokens[i].text)
            )
            if i == 0 and not tokens[i].tag.startswith("NNP") and word != "I":
                word = word[0].lower() + word[1:]
            touches = before == i - 1 and tokens[before].end == tokens[i].start and word != "not"
            spelled += word if touches or word == "," else f" {word}"
        return spelled.strip(" ,;:")


def _is_an_aside(tree: Tree, top: int) -> bool:
    """Also a clause or an adverb that a comma sets off: "However, ..." or "..., hoping to win"."""
    tokens = tree.tokens
    if tokens[top].dependency not in ("advcl", "advmod", "ccomp"):
        return tokens[top].dependency in _ASIDES
    words = tree.subtree(top)
    edge = words[-1] + 1 if top < tokens[top].head else words[0] - 1
    return any(token.text in (",", ";") for token in tokens[edge : edge + 1])


def _helpers(tree: Tree, verb: int) -> list[int]:
    return [i for i in tree.children[verb] if tree.tokens[i].dependency in ("aux", "auxpass")]

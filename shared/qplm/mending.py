"""Finding the verb that the parser missed.

It takes "Foxes dig dens." for one noun phrase, and "overslept" for an adverb. A short statement
with a noun for its root is looked at again.
"""

from collections.abc import Callable

from shared.qplm.tree import Token

MAX_WORDS_BEFORE_VERB = 4
_AFTER_VERB = {
    "NN": "dobj",
    "PR": "dobj",
    "IN": "prep",
    "VB": "advcl",
    "RB": "advmod",
    ".": "punct",
}


def find_missed_verb(tokens: list[Token], verb_lemma: Callable[[str], str | None]) -> None:
    """`verb_lemma` gives a word's base form if it can be a verb."""
    roots = [token for i, token in enumerate(tokens) if token.head == i]
    if len(roots) != 1 or roots[0].is_verb:
        return
    for at in range(1, min(len(tokens), MAX_WORDS_BEFORE_VERB + 1)):
        subject, word = tokens[at - 1], tokens[at]
        if not subject.tag.startswith(("NN", "DT", "JJ")):
            return
        lemma = (
            verb_lemma(word.text) if subject.tag.startswith("NN") and word.text.islower() else None
        )
        is_past = lemma not in (None, word.text) and not word.text.endswith(("s", "ing"))
        agrees = subject.text.endswith("s") != word.text.endswith("s") and tokens[-1].text == "."
        if lemma and not word.is_verb and (is_past or (agrees and at < len(tokens) - 2)):
            word.lemma, word.tag = (
                lemma,
                "VBD" if is_past else "VBP" if lemma == word.text else "VBZ",
            )
            _hang_on(tokens, at)
            return


def _hang_on(tokens: list[Token], verb: int) -> None:
    for i, token in enumerate(tokens):
        if i < verb - 1:
            token.head = verb - 1
        elif i == verb - 1:
            token.head, token.dependency = verb, "nsubj"
        elif i == verb:
            token.head, token.dependency = verb, "ROOT"
        elif token.head <= verb or token.head == i:
            token.head, token.dependency = verb, _AFTER_VERB.get(token.tag[:2], "dep")

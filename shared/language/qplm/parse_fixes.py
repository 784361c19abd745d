"""Mending the parser's usual slips in short statements.

It takes "Dogs chase cats." for one noun phrase, a rare past form for an adverb, and a short, rare
noun after a verb for a particle.
"""

from collections.abc import Callable

from shared.language.qplm.tree import Token

MAX_WORDS_BEFORE_VERB = 4
_PARTICLES = frozenset(
    """about across ahead along apart around aside away back behind by down forth forward in off on
    open out over round through together under up upon""".split()
)
_AFTER_VERB = {
    "NN": "dobj",
    "PR": "dobj",
    "IN": "prep",
    "VB": "advcl",
    "RB": "advmod",
    ".": "punct",
}


def mend(tokens: list[Token], verb_lemma: Callable[[str], str | None]) -> None:
    """`verb_lemma` gives a word's base form if it can be a verb."""
    for token in tokens:
        if token.tag == "RP" and token.text.lower() not in _PARTICLES:
            token.tag, token.dependency = "NN", "dobj"
    roots = [token for i, token in enumerate(tokens) if token.head == i]
    if len(roots) != 1 or roots[0].is_verb:
        return
    for at in range(1, min(len(tokens), MAX_WORDS_BEFORE_VERB + 1)):
        subject, word = tokens[at - 1], tokens[at]
        if not subject.tag.startswith(("NN", "DT", "JJ")):
            return
        is_noun = subject.tag.startswith("NN") or (at == 1 and subject.text.endswith("s"))
        lemma = verb_lemma(word.text) if is_noun and word.text.islower() else None
        is_past = lemma not in (None, word.text) and not word.text.endswith(("s", "ing"))
        agrees = subject.text.endswith("s") != word.text.endswith("s") and tokens[-1].text == "."
        if lemma and not word.is_verb and (is_past or (agrees and at < len(tokens) - 2)):
            word.lemma, word.tag = (
                lemma,
                "VBD" if is_past else "VBP" if lemma == word.text else "VBZ",
            )
            if not subject.tag.startswith("NN"):
                subject.tag, subject.lemma = "NNS", subject.lemma.removesuffix("s")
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

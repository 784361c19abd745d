"""The stretches of a parsed sentence that could be an answer: entities, phrases and numbers."""

from collections import defaultdict
from collections.abc import Iterator

from shared.language.qplm.annotation import Annotation

MAX_PHRASE_TOKENS = 18
_PHRASE_HEADS = ("NN", "CD")
_CLAUSES = frozenset({"xcomp", "advcl", "ccomp", "pcomp", "acomp", "oprd"})
_BEFORE_NOUN = frozenset({"compound", "amod", "nummod", "nmod", "poss", "quantmod", "advmod"})
_TRIMMED = frozenset({"DT", ",", ".", ":", "``", "''", "-LRB-", "-RRB-", "HYPH", "CC", "POS"})

# The first and last token.
Phrase = tuple[int, int]


def phrases(annotation: Annotation, sentence: range) -> dict[Phrase, list[str]]:
    """Each candidate, with the ways in which it was found."""
    found: dict[Phrase, list[str]] = defaultdict(list)
    tags = annotation.tags
    for kind, first, last in _proposals(annotation, sentence):
        while first < last and tags[first] in _TRIMMED:
            first += 1
        while first < last and tags[last] in _TRIMMED:
            last -= 1
        if last - first < MAX_PHRASE_TOKENS and tags[first] not in _TRIMMED:
            found[first, last].append(kind)
    return found


def head_of(annotation: Annotation, phrase: Phrase) -> int:
    first, last = phrase
    heads = annotation.heads
    return next(
        (i for i in range(last, first, -1) if not first <= heads[i] <= last or heads[i] == i), first
    )


def _proposals(annotation: Annotation, sentence: range) -> Iterator[tuple[str, int, int]]:
    yield from (entity for entity in annotation.entities if entity.first in sentence)
    tags, dependencies = annotation.tags, annotation.dependencies
    for i in sentence:
        if tags[i] == "CD" or (tags[i].startswith("JJ") and dependencies[i] == "amod"):
            yield "word", i, i
        if tags[i].startswith(_PHRASE_HEADS) and dependencies[i] not in ("compound", "nummod"):
            yield from _noun_phrases(annotation, i)
        elif dependencies[i] in _CLAUSES:
            yield "clause", *annotation.phrase(i, avoiding=-1)


def _noun_phrases(annotation: Annotation, noun: int) -> Iterator[tuple[str, int, int]]:
    """The noun with its modifiers, the modifiers alone, the whole phrase, and a list it opens."""
    dependencies, children = annotation.dependencies, annotation.children
    before = [i for i in children[noun] if i < noun and dependencies[i] in _BEFORE_NOUN]
    first = annotation.phrase(before[0], avoiding=noun)[0] if before else noun
    yield "chunk", first, noun
    if before:
        yield "modifiers", first, noun - 1
        name = noun
        while name > first and dependencies[name - 1] == "compound":
            name -= 1
        yield "compound", name, noun
    whole = annotation.phrase(noun, avoiding=-1)
    yield "phrase", *whole
    last = noun
    while joined := [i for i in children[last] if dependencies[i] == "conj"]:
        last = joined[-1]
    if last != noun and dependencies[noun] != "conj":
        yield "list", whole[0], annotation.phrase(last, avoiding=-1)[1]

"""A passage's parse and triples, and the compact form in which the index and messages hold them."""

import zlib
from array import array
from base64 import b64decode, b64encode
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import NamedTuple, Self

from shared.language.qplm.labels import LABELS
from shared.language.qplm.rules import Triple
from shared.language.qplm.tree import Tree, children_of
from shared.language.terms import CACHED_WORDS, STOP_WORDS, stem, words

# Stored annotations number these by their order, so new ones go at the end. 0 is "any other".
DEPENDENCIES = tuple(
    """dep ROOT acl acomp advcl advmod agent amod appos attr aux auxpass case cc ccomp compound conj
    csubj csubjpass dative det dobj expl intj mark meta neg nmod npadvmod nsubj nsubjpass nummod
    oprd parataxis pcomp pobj poss preconj predet prep prt punct quantmod relcl xcomp""".split()
)
TAGS = tuple(
    """XX $ , . : `` '' -LRB- -RRB- CC CD DT EX FW HYPH IN JJ JJR JJS MD NN NNP NNPS NNS PDT POS PRP
    PRP$ RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB""".split()
)
ENTITIES = (
    "",
    *"""CARDINAL DATE EVENT FAC GPE LANGUAGE LAW LOC MONEY NORP ORDINAL ORG PERCENT PERSON PRODUCT
    QUANTITY TIME WORK_OF_ART""".split(),
)
_NUMBERS = [{name: i for i, name in enumerate(table)} for table in (DEPENDENCIES, TAGS, ENTITIES)]
_LABEL_NUMBERS = {label: i for i, label in enumerate(LABELS)}
_NO_TERM = "-"
_COLUMNS = 6
_CACHED_ANNOTATIONS = 32
_OUTSIDE_PHRASE = frozenset({"punct", "cc", "conj", "appos", "relcl"})


@lru_cache(CACHED_WORDS)
def term_of(word: str) -> str:
    """The index term that stands for a word in relations; none for stop words and punctuation."""
    parts = words(word)
    return stem(parts[0]) if parts and parts[0] not in STOP_WORDS else ""


class Entity(NamedTuple):
    type: str
    first: int
    last: int


@dataclass
class Annotation:
    """Parallel lists with an entry per token. Offsets count from the start of `text`.

    `terms` come from lemmas, so that "won" matches "win". `entity_marks` hold twice the entity
    type's number, plus one where an entity opens.
    """

    text: str
    starts: list[int] = field(default_factory=list)
    ends: list[int] = field(default_factory=list)
    heads: list[int] = field(default_factory=list)
    dependencies: list[str] = field(default_factory=list)
    tags: list[str] = field(default_factory=list)
    entity_marks: list[int] = field(default_factory=list)
    terms: list[str] = field(default_factory=list)
    triples: list[Triple] = field(default_factory=list)

    @classmethod
    def of(cls, text: str, sentences: Iterable[tuple[Tree, Sequence[Triple]]]) -> Self:
        made = cls(text)
        for tree, triples in sentences:
            base = len(made.starts)
            made.triples += (Triple(label, base + w, base + a) for label, w, a in triples)
            for token in tree.tokens:
                made.starts.append(token.start)
                made.ends.append(token.end)
                made.heads.append(base + token.head)
                made.dependencies.append(token.dependency)
                made.tags.append(token.tag)
                made.entity_marks.append(2 * _NUMBERS[2].get(token.entity, 0) + token.opens_entity)
                made.terms.append(term_of(token.lemma))
        return made

    def word(self, at: int) -> str:
        return self.text[self.starts[at] : self.ends[at]]

    @cached_property
    def children(self) -> list[list[int]]:
        return children_of(self.heads)

    def dependents(self, at: int, *dependencies: str) -> list[int]:
        return [i for i in self.children[at] if self.dependencies[i] in dependencies]

    def conjuncts(self, first: int) -> list[int]:
        """The token, and those joined to it by "and" or "or"."""
        found = [first]
        for at in found:
            found += self.dependents(at, "conj")
        return found

    def tokens_in(self, start: int, end: int) -> range:
        """Those that begin within these offsets."""
        return range(bisect_left(self.starts, start), bisect_left(self.starts, end))

    def phrase(self, top: int, avoiding: int) -> tuple[int, int]:
        """The first and last token under `top`, short of the token `avoiding` and its clause."""
        first = last = top
        pending = [top]
        while pending:
            at = pending.pop()
            first, last = min(first, at), max(last, at)
            pending += (
                i
                for i in self.children[at]
                if i != avoiding and (at != top or self.dependencies[i] not in _OUTSIDE_PHRASE)
            )
        return first, last

    @cached_property
    def entities(self) -> list[Entity]:
        marks, found = self.entity_marks, []
        for first, mark in enumerate(marks):
            if mark & 1 and mark > 1:
                last = first
                while marks[last + 1 : last + 2] == [mark - 1]:
                    last += 1
                found.append(Entity(ENTITIES[mark // 2], first, last))
        return found

    def pack(self) -> str:
        """Base 64 of zlib: the counts, columns of 16-bit numbers, then the irregular terms."""
        count = len(self.starts)
        numbers = array("h", [count, len(self.triples)])
        numbers.extend(
            start - end for start, end in zip(self.starts, [0, *self.ends], strict=False)
        )
        numbers.extend(end - start for start, end in zip(self.starts, self.ends, strict=True))
        numbers.extend(head - i for i, head in enumerate(self.heads))
        numbers.extend(_NUMBERS[0].get(dependency, 0) for dependency in self.dependencies)
        numbers.extend(_NUMBERS[1].get(tag, 0) for tag in self.tags)
        numbers.extend(self.entity_marks)
        numbers.extend(_LABEL_NUMBERS[triple.label] for triple in self.triples)
        numbers.extend(triple.head for triple in self.triples)
        numbers.extend(triple.answer - triple.head for triple in self.triples)
        irregular = " ".join(
            "" if term == term_of(self.word(i)) else term or _NO_TERM
            for i, term in enumerate(self.terms)
        )
        return b64encode(zlib.compress(numbers.tobytes() + irregular.encode())).decode()

    @classmethod
    @lru_cache(_CACHED_ANNOTATIONS)
    def unpack(cls, text: str, packed: str) -> Self:
        """A question's stages unpack the same few passages, and share them: never change one."""
        raw = zlib.decompress(b64decode(packed))
        count, triples = array("h", raw[:4])
        size = 2 * (2 + _COLUMNS * count + 3 * triples)
        numbers = array("h", raw[4:size]).tolist()
        gaps, lengths, heads, dependencies, tags, marks = (
            numbers[column * count : (column + 1) * count] for column in range(_COLUMNS)
        )
        rest = numbers[_COLUMNS * count :]
        ends = list(accumulate(map(int.__add__, gaps, lengths)))
        starts = list(map(int.__sub__, ends, lengths))
        irregular = raw[size:].decode().split(" ")
        return cls(
            text,
            starts,
            ends,
            list(map(int.__add__, heads, range(count))),
            [DEPENDENCIES[number] for number in dependencies],
            [TAGS[number] for number in tags],
            marks,
            [
                term.strip(_NO_TERM) if term else term_of(text[start:end])
                for term, start, end in zip(irregular, starts, ends, strict=False)
            ],
            [
                Triple(LABELS[label], head, head + distance)
                for label, head, distance in zip(
                    rest, rest[triples:], rest[2 * triples :], strict=False
                )
            ],
        )

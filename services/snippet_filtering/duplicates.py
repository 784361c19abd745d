"""Near-duplicates by edit distance over stemmed, sorted tokens (Tsur's thesis, 3.2.6).

The thesis merges snippets that differ by a negation. Here a negation, a number, a name, a word of
the question or a swap of who did what to whom keeps two snippets apart.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TypeVar

from rapidfuzz.distance import LCSseq, Levenshtein

from shared.contracts.excerpts import Clause, Passage
from shared.documents.stemming import sentence_stems
from shared.language.imports import hiding
from shared.language.negation import NEGATION
from shared.language.terms import CACHED_WORDS, STOP_WORDS, content_terms, stem, words

_NUMBER = re.compile(
    r"[-−$£€]?\d+(?:[.,:/]\d+)*%?|\b(?:zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven"
    r"|twelve|\w+teen|twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety|hundred|thousand"
    r"|[mb]illion|trillion|dozen|half|once|twice|first|second|third|fourth|fifth|sixth|seventh"
    r"|eighth|ninth|tenth)\b",
    re.IGNORECASE,
)
_WORD = re.compile(r"[^\W\d_]+")
_PASSIVE = re.compile(r"\b(?:is|are|was|were|been|being) (?:\w+ly )?\w+ (?:\w+ ){0,3}by\b")
_STOP_STEMS = frozenset(map(stem, STOP_WORDS))

Snippet = TypeVar("Snippet", Passage, Clause)


def porter_terms(text: str) -> list[str]:
    return [porter_stemmer()(word) for word in words(text) if word not in STOP_WORDS]


@cache
def porter_stemmer() -> Callable[[str], str]:
    """Loaded when first needed, since most questions have no two snippets that look alike."""
    with hiding("scipy", "sklearn"):
        from nltk.stem.porter import PorterStemmer
    return lru_cache(CACHED_WORDS)(PorterStemmer().stem)


@dataclass(frozen=True)
class Wording:
    """`names` are capitalised words, which includes whatever word opens a sentence."""

    tokens: list[str]
    in_order: list[str]
    names: frozenset[str]
    numbers: list[str]
    negations: int
    passive: bool

    @classmethod
    def of(cls, text: str) -> "Wording":
        capitalised = " ".join(word for word in _WORD.findall(text) if word[0].isupper())
        letters = re.findall(r"(?<=\w )[AIS]\b", text)
        tokens = porter_terms(text) + letters
        return cls(
            tokens=tokens,
            in_order=sorted(tokens),
            names=frozenset(porter_terms(capitalised) + letters),
            numbers=sorted(number.lower() for number in _NUMBER.findall(text)),
            negations=len(NEGATION.findall(text)),
            passive=bool(_PASSIVE.search(text)),
        )


def same_content(a: Wording, b: Wording, similarity: float, asked: Collection[str]) -> bool:
    if (a.numbers, a.negations) != (b.numbers, b.negations):
        return False
    if Levenshtein.normalized_similarity(a.in_order, b.in_order) < similarity:
        return False
    differing = set(a.tokens) ^ set(b.tokens)
    if differing & (a.names | b.names) or not differing.isdisjoint(asked):
        return False
    return _reordered(a.tokens, b.tokens) == (a.passive != b.passive)


def drop_near_duplicates(
    snippets: list[Snippet], similarity: float, question: str
) -> list[Snippet]:
    """Keep the shortest of each group, in its best one's place. The rest go along as evidence."""
    wording = cache(Wording.of)

    def is_elsewhere(a: Snippet, b: Snippet) -> bool:
        """The same words say another thing under a heading that the question names."""
        differing = set(wording(" ".join(a.section)).tokens) ^ set(
            wording(" ".join(b.section)).tokens
        )
        return not differing.isdisjoint(wording(question).tokens)

    groups: list[tuple[set[str], list[Snippet]]] = []
    for snippet in snippets:
        terms = _index_terms(snippet)
        for first_terms, members in groups:
            # Most pairs share so few words that the full comparison would be wasted on them.
            fewest = (2 * similarity - 1) * min(len(terms), len(first_terms))
            if (
                len(terms & first_terms) >= fewest
                and not is_elsewhere(members[0], snippet)
                and same_content(
                    wording(members[0].wording),
                    wording(snippet.wording),
                    similarity,
                    wording(question).tokens,
                )
            ):
                members.append(snippet)
                break
        else:
            groups.append((terms, [snippet]))
    return [_shortest(members) for _, members in groups]


def _index_terms(snippet: Passage | Clause) -> set[str]:
    if isinstance(snippet, Clause):
        return set(content_terms(snippet.wording))
    return set[str]().union(*sentence_stems(snippet)) - _STOP_STEMS


def _shortest(members: list[Snippet]) -> Snippet:
    by_length = sorted(members, key=lambda snippet: len(snippet.wording))
    return by_length[0].standing_for(members[0], by_length[1:])


def _reordered(a: list[str], b: list[str]) -> bool:
    """Whether words changed sides, as subject and object do. Moving one phrase is not that."""
    common = Counter(a) & Counter(b)
    left, right = ([token for token in tokens if token in common] for tokens in (a, b))
    rotations = (left[i:] + left[:i] for i in range(len(left)))
    return LCSseq.distance(left, right) > 1 and right not in rotations

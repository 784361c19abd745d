"""Training examples: a question with a few sentences of its passage.

Most of a passage is plainly beside the question and teaches little. A short window (the answer's
sentence and its closest rivals) costs under half as much, so a run sees twice the questions.
"""

import math
import random
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from services.answer_assembly.spans.reader_input import Encoder, ReaderInput, Tokens
from shared.language.questions import canonical_question
from shared.language.sentences import split_sentences
from shared.language.terms import content_terms

MAX_TEXT_TOKENS = 260
# Users' documents may have no title or no capitals, so some examples go without.
UNTITLED_SHARE = 0.3
UNCASED_SHARE = 0.03


@dataclass(frozen=True)
class Example:
    """An input and every (first, last) token pair that is right; (0, 0) means no answer."""

    encoded: ReaderInput
    answers: list[tuple[int, int]]


@dataclass(frozen=True)
class _Prepared:
    text: str
    path: str
    tokens: Tokens
    sentences: list[range]
    terms: list[frozenset[str]]


def sometimes_untitled(path: str, rng: random.Random) -> str:
    return "" if rng.random() < UNTITLED_SHARE else path


class WindowMaker:
    def __init__(
        self,
        encoder: Encoder,
        passages: Mapping[str, tuple[str, str]],
        vary_path: Callable[[str, random.Random], str] = sometimes_untitled,
    ) -> None:
        """`passages` maps an id to a heading path and a text. Each is tokenised when first used."""
        self._encoder = encoder
        self._vary_path = vary_path
        self._texts = dict(passages)
        self._passages: dict[str, _Prepared] = {}
        counts = Counter(t for _, text in passages.values() for t in set(content_terms(text)))
        self._weights = {term: math.log(1 + len(passages) / n) for term, n in counts.items()}

    def add(self, passage_id: str, path: str, text: str) -> None:
        self._texts.setdefault(passage_id, (path, text))

    def example(
        self,
        question: str,
        answer: str | None,
        passage_id: str,
        short: bool,
        rng: random.Random,
        avoiding: str | None = None,
    ) -> Example | None:
        """A window with the answer or, for no answer, a negative. None if the text lacks it.

        Sentences that hold `avoiding` are left out, which makes a negative of the right passage.
        """
        if passage_id not in self._passages:
            self._passages[passage_id] = self._prepare(*self._texts[passage_id])
        passage = self._passages[passage_id]
        question = canonical_question(question)
        terms = set(content_terms(question))
        overlap = [sum(self._weights.get(t, 1.0) for t in terms & found) for found in passage.terms]
        ranked = sorted(range(len(overlap)), key=lambda i: (-overlap[i], rng.random()))
        if avoiding:
            taken = [first for first, _ in _occurrences(avoiding, passage)]
            ranked = [i for i in ranked if not any(at in passage.sentences[i] for at in taken)]
        spans = _occurrences(answer, passage) if answer else []
        if not ranked or (answer and not spans):
            return None
        if spans:
            home = next(i for i in ranked if any(s in passage.sentences[i] for s, _ in spans))
            spans = [span for span in spans if span[0] in passage.sentences[home]]
            needed = [
                i for i, s in enumerate(passage.sentences) if i >= home and s.start <= spans[0][1]
            ]
            optional = _rivals(home, ranked, overlap, rng) if short else ranked
        else:
            needed, optional = ranked[:1], ranked[: rng.choice((1, 2)) if short else None]
        kept = _fit(passage.sentences, needed, optional)
        tokens = passage.tokens.pick(kept)
        if rng.random() < UNCASED_SHARE:
            tokens = replace(tokens, shapes=[1 if shape < 4 else 4 for shape in tokens.shapes])
        path = self._encoder.path(self._vary_path(passage.path, rng))
        encoded = self._encoder.pair(self._encoder.question(question), path, tokens)
        place = {token: encoded.text_start + i for i, token in enumerate(kept)}
        answers = [(place[s], place[e]) for s, e in spans if s in place and e in place]
        if answer and not answers:
            return None
        return Example(encoded, answers or [(0, 0)])

    def _prepare(self, path: str, text: str) -> _Prepared:
        tokens = self._encoder.text(text)
        starts = [start for start, _ in tokens.offsets]
        spans = split_sentences(text)
        return _Prepared(
            text,
            path,
            tokens,
            [range(bisect_left(starts, s), bisect_left(starts, e)) for s, e in spans],
            [frozenset(content_terms(text[s:e])) for s, e in spans],
        )


def _occurrences(answer: str, passage: _Prepared) -> list[tuple[int, int]]:
    """The first and last token of each whole-word occurrence."""
    starts = [start for start, _ in passage.tokens.offsets]
    pattern = rf"(?<!\w){re.escape(answer.strip().rstrip('.,;') or answer)}(?!\w)"
    spans = [
        (bisect_left(starts, match.start()), bisect_left(starts, match.end()) - 1)
        for match in re.finditer(pattern, passage.text)
    ]
    return [(first, last) for first, last in spans if first <= last]


def _rivals(home: int, ranked: list[int], overlap: list[float], rng: random.Random) -> list[int]:
    """The more another sentence looks like the answer's, the more context the example gets."""
    others = [i for i in ranked if i != home]
    before = [home - 1] if home else []
    if not others:
        return []
    if overlap[others[0]] >= overlap[home]:
        return others[:1] + (before or others[1:2])
    if overlap[others[0]] >= 0.5 * overlap[home]:
        return others[:1]
    return rng.choice(([], [], before, others[:1]))


def _fit(sentences: list[range], needed: list[int], optional: Sequence[int]) -> list[int]:
    chosen = set(needed)
    for i in optional:
        if sum(len(sentences[j]) for j in chosen | {i}) <= MAX_TEXT_TOKENS:
            chosen.add(i)
    return [token for i in sorted(chosen) for token in sentences[i]][:MAX_TEXT_TOKENS]

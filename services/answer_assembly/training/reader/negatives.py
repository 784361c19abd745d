"""Hard negatives: passages that share a question's rare words but lack its answer."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from services.answer_assembly.training.reader.curriculum import TrainingQuestion
from shared.language.terms import content_terms

DEPTH = 6
# A passage with more than this share of the answer's words may give it in another spelling.
MAX_ANSWER_SHARE = 0.5


class NegativeFinder:
    """BM25 without term counts, in memory: it is ready in seconds, where a collection is not."""

    def __init__(self, passages: Mapping[str, tuple[str, str]]) -> None:
        """`passages` maps an id to a heading path and a text."""
        self._passages = passages
        self._ids = list(passages)
        postings, lengths = defaultdict(list), []
        for number, (path, text) in enumerate(passages.values()):
            terms = set(content_terms(f"{path} {text}"))
            lengths.append(len(terms))
            for term in terms:
                postings[term].append(number)
        self._postings = dict(postings)
        self._length_penalty = 0.6 + 0.4 * np.array(lengths) / np.mean(lengths)

    def closest(self, question: str) -> list[str]:
        scores = np.zeros(len(self._ids))
        for term in sorted(self._postings.keys() & content_terms(question)):
            numbers = self._postings[term]
            scores[numbers] += math.log(1 + len(scores) / len(numbers))
        best = np.argsort(-scores / self._length_penalty)[:DEPTH]
        return [self._ids[number] for number in best if scores[number]]

    def lacking_the_answer(self, item: TrainingQuestion) -> list[str]:
        """Best first. Empty if the question has no answer, since another passage may have one."""
        if item.answer is None:
            return []
        answer, own = set(content_terms(item.answer)), self._passages[item.passage_id][1]
        return [
            key
            for key in self.closest(item.question)
            if (text := self._passages[key][1]) != own
            and item.answer.lower() not in text.lower()
            and len(answer.intersection(content_terms(text))) <= MAX_ANSWER_SHARE * len(answer)
        ]

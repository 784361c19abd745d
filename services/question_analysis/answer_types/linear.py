"""The default answer-type classifier: a linear SVM over words, the focus and its hypernyms."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self

import numpy as np
from numpy.typing import NDArray

from services.question_analysis.focus import DO, find_focus
from services.question_analysis.lexicon import Lexicon
from shared.language.questions import BE
from shared.language.terms import STOP_WORDS, stem

REGULARISATION = 0.3
COARSE_WEIGHT = 0.6


def question_features(question: str, lexicon: Lexicon) -> dict[str, float]:
    words = question.split()
    focus = find_focus(words, lexicon)
    bare = [word.removesuffix("'s") for word in words]
    stems = ["0" if word.isdigit() else stem(word) for word in bare]
    asked = ["is" if w in BE else "do" if w in DO else w for w in words[max(0, focus.position) :]]
    tags = [lexicon.tags(word)[:1] or "?" for word in bare]
    outline = [
        word if word in STOP_WORDS else "'s" if word.endswith("'s") else "x" for word in asked
    ]
    outline = [part for before, part in pairwise(["", *outline]) if part != before]

    features = {f"word {term}": 0.8 for term in stems}
    features |= {f"pair {a} {b}": 0.5 for a, b in pairwise(["^", *stems, "$"])}
    features |= {f"opens {' '.join(asked[:n])}": 0.8 for n in (1, 2, 3)}
    features[f"outline {' '.join(outline[:6])}"] = 1.0
    features[f"ends {' '.join(asked[:2])} {''.join(tags[-1:])}"] = 0.5
    features[f"length {min(len(words), 8)}"] = 0.4
    for word, tag in zip(bare, tags, strict=True):
        if tag == "v" and word not in STOP_WORDS:
            features[f"verb {lexicon.lemma(word, 'v')}"] = 0.5
        elif tag == "n" and word not in STOP_WORDS:
            features |= {f"mentions {name}": 0.15 for name in lexicon.classes(word)}
        if word.endswith("est") and tag == "a":
            features["superlative"] = 0.6
    if focus.head is None:
        return features | {f"headless {focus.question_word}": 0.6}
    # "What is a city?" asks for a definition, so there the noun says little about the answer.
    defines = len(outline) <= 4 and outline[1:2] == ["is"] and not {"the", "'s"} & set(outline)
    role = "defined" if defines else "head" if focus.question_word not in ("how", "who") else "of"
    head = bare[focus.head]
    features[f"{role} {lexicon.lemma(head, 'n') or head}"] = 1.2
    features[f"{role} tag {tags[focus.head]} {len(head) <= 4}"] = 0.5
    for sense, weight in ((1, 0.25), (0, 0.5)):
        features |= {f"{role} is {name}": weight for name in lexicon.classes(head, sense)}
    return features


@dataclass(frozen=True)
class LinearClassifier:
    """`weights` has a row per feature and a last row for the bias; a column per label."""

    lexicon: Lexicon
    labels: list[str]
    rows: dict[str, int]
    weights: NDArray[np.float16]

    def classify(self, question: str) -> str:
        features = question_features(question, self.lexicon)
        known = {self.rows[name]: value for name, value in features.items() if name in self.rows}
        scores = np.array([*known.values(), 1.0]) @ self.weights[[*known, -1]]
        return self.labels[int(scores.argmax())]

    @classmethod
    def fit(cls, questions: Sequence[str], labels: Sequence[str], lexicon: Lexicon) -> Self:
        """A label's score is its own SVM's plus part of its coarse class's."""
        from sklearn.feature_extraction import DictVectorizer
        from sklearn.svm import LinearSVC

        examples = [question_features(question, lexicon) for question in questions]
        seen = Counter(name for example in examples for name in example)
        # A word sequence seen once would be a quotation of that question, and adds nothing.
        sequences = ("pair", "opens", "outline")
        kept = {name for name, n in seen.items() if n > 1 or not name.startswith(sequences)}
        vectorizer = DictVectorizer()
        matrix = vectorizer.fit_transform([{n: e[n] for n in e if n in kept} for e in examples])
        matrix.indices, matrix.indptr = matrix.indices.astype("i4"), matrix.indptr.astype("i4")

        def one_against_rest(wanted: list[bool]) -> NDArray[np.float64]:
            if all(wanted):
                return np.zeros(matrix.shape[1] + 1)
            svm = LinearSVC(C=REGULARISATION, random_state=0).fit(matrix, wanted)
            return np.append(svm.coef_[0], svm.intercept_)

        names = sorted(set(labels))
        coarse = {
            group: one_against_rest([coarse_type(label) == group for label in labels])
            for group in set(map(coarse_type, names))
        }
        columns = [
            one_against_rest([label == name for label in labels])
            + COARSE_WEIGHT * coarse[coarse_type(name)]
            for name in names
        ]
        weights = np.column_stack(columns).round(2).astype(np.float16)
        return cls(lexicon, names, dict(vectorizer.vocabulary_), weights)


def coarse_type(label: str) -> str:
    return label.partition(":")[0]

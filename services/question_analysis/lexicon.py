"""What question analysis knows about words: parts of speech and noun classes from WordNet."""

from collections import Counter, defaultdict
from typing import Self

from pydantic import BaseModel

from shared.language.terms import STOP_WORDS, words
from shared.language.wordnet import PARTS_OF_SPEECH, PEOPLE, Synset, WordNet

_TAGS = {"noun": "n", "verb": "v", "adj": "a", "adv": "r"}
_SENSE_KEY_TAGS = {"1": "n", "2": "v", "3": "a", "4": "r", "5": "a"}
_ENDINGS = {
    "n": (("s", ""), ("es", ""), ("ies", "y"), ("men", "man")),
    "v": (("s", ""), ("es", ""), ("ies", "y"), ("ed", "e"), ("ed", ""), ("ing", "e"), ("ing", "")),
    "a": (("est", ""), ("est", "e"), ("er", ""), ("er", "e")),
    "r": (),
}
SENSES_KEPT = 2


class Lexicon(BaseModel):
    """`counts[tag][word]` is how often WordNet's tagged texts use the word so, plus one.

    `people` are words whose commonest sense is one particular person.
    """

    counts: dict[str, dict[str, int]]
    irregular: dict[str, dict[str, str]]
    senses: dict[str, list[int]]
    parents: list[int]
    categories: list[int]
    given_names: frozenset[str]
    people: frozenset[str]

    def lemma(self, word: str, tag: str) -> str | None:
        """The word's commonest base form as that part of speech, if it can be one."""
        known = self.counts[tag]
        forms = [word, self.irregular[tag].get(word, word)]
        forms += [word[: -len(end)] + new for end, new in _ENDINGS[tag] if word.endswith(end)]
        return max((form for form in forms if form in known), key=known.__getitem__, default=None)

    def tags(self, word: str) -> str:
        """The word's possible parts of speech, commonest first, such as "nv"."""
        lemmas = {tag: lemma for tag in _ENDINGS if (lemma := self.lemma(word, tag))}
        return "".join(sorted(lemmas, key=lambda tag: -self.counts[tag][lemmas[tag]]))

    def is_common(self, word: str) -> bool:
        """Whether WordNet's tagged texts use it at all."""
        return any(self.counts[tag][self.lemma(word, tag) or word] > 1 for tag in self.tags(word))

    def classes(self, noun: str, sense: int = 0) -> list[str]:
        """A sense's category and its chain of hypernyms."""
        senses = self.senses.get(self.lemma(noun, "n") or "", [])
        if sense >= len(senses):
            return []
        node = senses[sense]
        classes = [f"c{self.categories[node]}"]
        while node >= 0:
            classes.append(str(node))
            node = self.parents[node]
        return classes

    @classmethod
    def from_wordnet(cls, wordnet: WordNet) -> Self:
        uses: dict[str, Counter[str]] = defaultdict(Counter)
        for line in wordnet.lines("cntlist.rev"):
            key, _, count = line.split()
            word, _, position = key.partition("%")
            uses[_SENSE_KEY_TAGS[position[0]]][word] += int(count)
        counts, irregular = {}, {}
        for part in PARTS_OF_SPEECH:
            tag = _TAGS[part]
            counts[tag] = {w: uses[tag][w] + 1 for w, _ in wordnet.senses(part) if w.isalpha()}
            pairs = (line.split()[:2] for line in wordnet.lines(f"{part}.exc"))
            irregular[tag] = {form: base for form, base in pairs if form.isalpha()}
        synsets = wordnet.synsets("noun")
        tree = _Hypernyms(synsets)
        people = [s for s in synsets.values() if s.is_instance and s.category == PEOPLE]
        names = [words(name) for person in people for name in person.words]
        firsts = Counter(name[0] for name in names if len(name) > 1)
        senses = {
            word: [tree.number(key) for key in keys[:SENSES_KEPT]]
            for word, keys in wordnet.senses("noun")
            if word.isalpha()
        }
        return cls(
            counts=counts,
            irregular=irregular,
            senses=senses,
            parents=tree.parents,
            categories=tree.categories,
            given_names=frozenset(
                word
                for word, n in firsts.items()
                if n > sum(counts[word] for counts in uses.values()) / 2 and word not in STOP_WORDS
            ),
            people=frozenset(
                word
                for word, keys in wordnet.senses("noun")
                if word.isalpha()
                and synsets[keys[0]].is_instance
                and synsets[keys[0]].category == PEOPLE
            ),
        )


class _Hypernyms:
    """Numbers synsets as they are first needed, each after its hypernym."""

    def __init__(self, synsets: dict[str, Synset]) -> None:
        self._synsets = synsets
        self._numbers: dict[str, int] = {}
        self.parents: list[int] = []
        self.categories: list[int] = []

    def number(self, key: str) -> int:
        if key not in self._numbers:
            synset = self._synsets[key]
            parent = self.number(synset.hypernyms[0]) if synset.hypernyms else -1
            self._numbers[key] = len(self.parents)
            self.parents.append(parent)
            self.categories.append(synset.category)
        return self._numbers[key]

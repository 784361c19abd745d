"""What is known of words: from the parser's dictionary, and from how the sample writes them."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import takewhile

from shared.language.qplm.parser import Parser
from shared.language.qplm.rules import NOUNS, SHIPPED, read_nouns
from shared.language.terms import STOP_WORDS

# Away from their own text, these refer to nothing.
POINTING_WORDS = frozenset(
    """he she it they him her them his its their this these that those there here such same other
    others another above below following previous preceding former latter also then later again
    both else itself themselves himself herself""".split()
)
_MID_SENTENCE_WORD = re.compile(r"(?<=[a-z,] )[A-Za-z]+\b(?![_.(/]\w)")
_ENDS_PHRASE = r"(?=[.,;]| (?:is|that|which|can|of|in|to|for|with|has|and|or|as|by|from)\b)"
_PLAIN_WORD = re.compile(r"[A-Za-z][a-z]*")
# What WordNet, which has only nouns, verbs, adjectives and adverbs, leaves out.
_SMALL_WORDS = STOP_WORDS | frozenset(
    "without within via between among during against onto upon while until since per".split()
)


class Dictionary:
    """The word lists of the parser's lemmatiser, and QPLM's nouns for people."""

    def __init__(self) -> None:
        self._parser = Parser()
        lists = self._parser.nlp.get_pipe("lemmatizer").lookups.get_table("lemma_index")
        self._nouns, self._verbs = frozenset(lists["noun"]), frozenset(lists["verb"])
        self._modifiers = frozenset([*lists["adj"], *lists["adv"]])
        classes = read_nouns(SHIPPED / NOUNS)
        self._people = frozenset(noun for noun, kind in classes.items() if kind == "person")

    def verb(self, word: str, tag: str = "VB") -> str | None:
        """The base form, if the word can be the form of a verb that the Penn `tag` names."""
        lemma = self._parser.lemma(word, tag)
        return lemma if lemma in self._verbs and (tag == "VB" or lemma != word.lower()) else None

    def is_noun(self, word: str) -> bool:
        return word.lower() in self._nouns or self.is_plural(word)

    def is_plural(self, word: str) -> bool:
        lemma = self._parser.lemma(word, "NNS")
        return lemma != word.lower() and lemma in self._nouns

    def is_person(self, noun: str) -> bool:
        return noun.lower() in self._people

    def is_modifier(self, word: str) -> bool:
        return word.lower() in self._modifiers

    def has(self, word: str) -> bool:
        """Whether it is an ordinary word in any form, with no capital after its first letter."""
        return bool(_PLAIN_WORD.fullmatch(word)) and (
            word.lower() in _SMALL_WORDS
            or self.is_modifier(word)
            or self.is_noun(word)
            or any(self.verb(word, tag) for tag in ("VB", "VBZ", "VBG", "VBD"))
        )


class Usage:
    """How the sampled text writes its words in the middle of a sentence."""

    def __init__(self, texts: Iterable[str], dictionary: Dictionary) -> None:
        self.dictionary = dictionary
        self._text = " ".join(word for text in texts for word in text.split())
        self._counts = Counter(_MID_SENTENCE_WORD.findall(self._text))

    def uncapitalised(self, heading: str) -> str:
        """A heading as part of a sentence: only names keep their capitals."""
        return re.sub(
            r"(?<![\w.])[A-Z][a-z]*(?!\w|\.\w)", lambda word: self._cased(word[0]), heading
        )

    def is_ordinary(self, word: str) -> bool:
        """Whether it is a common word, whose capital comes only from opening a sentence."""
        capital, small = self._counts[word.capitalize()], self._counts[word.lower()]
        if word.lower() in _SMALL_WORDS:
            return True
        is_known = bool(small) or all(map(self.dictionary.has, word.split("-")))
        return is_known and (capital <= small or word.islower()) and word[1:] == word[1:].lower()

    def count(self, word: str) -> int:
        return len(re.findall(rf"\b{re.escape(word)}\b", self._text))

    def article(self, phrase: str) -> str | None:
        """The "a" or "an" that the text puts before this phrase, where no noun follows it."""
        found = re.search(rf"\b(an?) {re.escape(phrase)}{_ENDS_PHRASE}", self._text, re.IGNORECASE)
        return found[1].lower() if found else None

    def lacks_article(self, task: str) -> bool:
        """Headings drop articles: "fix broken link", where the text speaks of "a link"."""
        after_verb = re.sub(r"^\S+ (?:(?:up|out|to|with|from|on) )?", "", task).split()
        direct = list(takewhile(lambda word: word not in _SMALL_WORDS, after_verb))
        nouns = [word for word in direct if self.dictionary.is_noun(word)]
        if not nouns or not nouns[-1].islower() or self.dictionary.is_plural(nouns[-1]):
            return False
        counted = rf"\b[Aa]n? (?:[\w-]+ )?{re.escape(nouns[-1])}{_ENDS_PHRASE}"
        return bool(re.search(counted, self._text))

    def _cased(self, word: str) -> str:
        is_a_letter = len(word) == 1 and word != "A"
        return word.lower() if self.is_ordinary(word) and not is_a_letter else word


def points_elsewhere(phrase: str) -> bool:
    return not POINTING_WORDS.isdisjoint(re.findall(r"[a-z]+", phrase.lower()))


def as_the_asker(phrase: str) -> str:
    """Turns "your files" into "my files"."""
    own = {"your": "my", "you": "I", "yourself": "myself", "you're": "I'm", "you’re": "I’m"}
    return " ".join(own.get(word, word) for word in phrase.split()).replace(" I are ", " I am ")

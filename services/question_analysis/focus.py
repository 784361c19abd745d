"""The question word, and the noun that names the answer's class: "city" in "what old city ..."."""

from dataclasses import dataclass

from services.question_analysis.lexicon import Lexicon
from shared.language.questions import BE, QUESTION_WORDS
from shared.language.terms import STOP_WORDS

DO = frozenset({"do", "does", "did", "can", "could", "will", "would", "should", "must", "may"})
_COMMANDS = frozenset({"name", "list", "give", "tell", "define", "describe", "identify"})
_DETERMINERS = frozenset({"the", "a", "an", "some", "any", "this", "these", "my", "your", "me"})
LINKS = frozenset(
    """during after before between near over under through against since until around without
    within among across behind like per off up out ever never once always often called named known
    will must may might""".split()
)
_MODIFIERS = frozenset("""most least two three four five six seven eight nine ten""".split())
# In "what kind of dog" the class is the dog.
_EMPTY_HEADS = frozenset(
    """name names kind kinds type types sort sorts one part form breed species variety brand genre
    example examples group member style make class""".split()
)


@dataclass(frozen=True)
class Focus:
    """`position` is the question word's. `head` indexes the class noun, if there is one."""

    question_word: str
    position: int
    head: int | None


def find_focus(words: list[str], lexicon: Lexicon) -> Focus:
    asking = (i for i, w in enumerate(words) if w in QUESTION_WORDS or (not i and w in _COMMANDS))
    position = next(asking, -1)
    word = words[position] if position >= 0 else ""
    start = position + 1
    following = words[start] if start < len(words) else ""
    if word == "how" and following in ("many", "much"):
        return Focus(word, position, _head(words, start + 1, lexicon, owner_is_head=False))
    if following in BE and word in ("what", "which", "who"):
        return Focus(word, position, _head(words, start + 1, lexicon, owner_is_head=False))
    if word in ("what", "which", *_COMMANDS) and following not in DO:
        start += following == "of"
        return Focus(word, position, _head(words, start, lexicon, word not in _COMMANDS))
    return Focus(word, position, None)


def _head(words: list[str], start: int, lexicon: Lexicon, owner_is_head: bool) -> int | None:
    """The last noun of the noun phrase that begins at `start`."""
    while start < len(words) and words[start] in _DETERMINERS:
        start += 1
    head, end = None, start
    while end < len(words):
        word = words[end]
        if word.endswith("'s"):
            if owner_is_head:
                return end
            head = None
        elif word in _MODIFIERS or (word == "and" and head is None):
            head = None
        elif word in STOP_WORDS or word in LINKS or _is_verb(words, end, head, lexicon):
            break
        elif "n" in (lexicon.tags(word) or "n") and not word.isdigit():
            head = end
        end += 1
    if head is not None and words[head] in _EMPTY_HEADS and words[end : end + 1] == ["of"]:
        return _head(words, end + 1, lexicon, owner_is_head=False) or head
    return head


def _is_verb(words: list[str], at: int, head: int | None, lexicon: Lexicon) -> bool:
    """Whether the word ends a noun phrase by being its verb."""
    word, tags = words[at], lexicon.tags(words[at])
    following = words[at + 1] if at + 1 < len(words) else ""
    if "v" not in tags or following in BE | DO | {"has", "have", "had"}:
        return False
    if head is None:
        opens_question = words[at - 1] in QUESTION_WORDS
        return (
            opens_question and word.endswith(("s", "ed")) and tags[0] == "v" and following != "of"
        )
    if lexicon.tags(words[head])[:1] == "a" and "n" in tags:
        return False
    inflected = lexicon.lemma(word, "v") != word
    if not inflected:
        return "n" not in tags or (words[head].endswith("s") and tags[0] == "v")
    if word.endswith("s"):
        asked_directly = not BE.intersection(words[:at])
        return "n" not in tags or (asked_directly and following not in ("", "of"))
    return not word.endswith("ing") or following in STOP_WORDS

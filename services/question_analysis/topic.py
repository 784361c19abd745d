"""Making a question about a topic self-contained (Pizzato 2009, 6.1.1.2)."""

from shared.language.terms import STOP_WORDS

_PERSONAL = frozenset({"he", "she", "him", "her", "it", "they", "them"})
_POSSESSIVE = frozenset({"his", "her", "its", "their"})


def with_topic(question: str, topic: str) -> str:
    """Expand a short mention, or replace a pronoun, or else lead with the topic.

    Both arguments are canonical.
    """
    words, topic_words = question.split(), topic.split()
    bare = [word.removesuffix("'s") for word in words]
    if not topic or f" {topic} " in f" {' '.join(bare)} " or f" {topic} " in f" {question} ":
        return question
    for i, word in enumerate(bare):
        if word == topic_words[-1] and word not in STOP_WORDS:
            first = i
            while first and bare[first - 1] in topic_words:
                first -= 1
            return " ".join([*words[:first], *topic_words[:-1], *words[i:]])
    for i, word in enumerate(words):
        owns_next = word != "her" or (i + 1 < len(words) and words[i + 1] not in STOP_WORDS)
        if word in _POSSESSIVE and owns_next:
            return " ".join([*words[:i], f"{topic}'s", *words[i + 1 :]])
        if word in _PERSONAL:
            return " ".join([*words[:i], topic, *words[i + 1 :]])
    return f"regarding {topic} {question}"

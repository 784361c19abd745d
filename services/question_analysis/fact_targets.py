"""What a fact question is about."""

from itertools import groupby

from services.question_analysis.focus import DO, find_focus
from services.question_analysis.lexicon import Lexicon
from shared.language.terms import STOP_WORDS


def factoid_target(question: str, lexicon: Lexicon) -> str:
    """The noun phrase that looks most like a name: the longest, counting unknown words twice."""
    words = question.split()
    focus = find_focus(words, lexicon)
    awaits_verb = bool(DO.intersection(words))

    def in_phrase(position: int) -> bool:
        tags = lexicon.tags(words[position])
        final_verb = awaits_verb and position == len(words) - 1 and "v" in tags
        measure = focus.question_word == "how" and position == focus.position + 1
        return not (
            words[position] in STOP_WORDS or tags[:1] in ("v", "r") or final_verb or measure
        )

    def merit(phrase: list[int]) -> tuple[bool, int, int]:
        size = sum(1 if lexicon.tags(words[i]) else 2 for i in phrase)
        return focus.head not in phrase, size, phrase[0]

    phrases = [list(run) for inside, run in groupby(range(len(words)), in_phrase) if inside]
    best = " ".join(words[i] for i in max(phrases, key=merit, default=[]))
    return best.partition("'s")[0]

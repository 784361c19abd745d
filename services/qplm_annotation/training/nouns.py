"""Which common nouns name a person, a place or a time, from WordNet's first senses."""

import textwrap

from shared.language.qplm.rules import FORMAT_LINE
from shared.language.wordnet import WordNet

_ANCESTORS = {
    **dict.fromkeys(("person", "people", "social group"), "person"),
    **dict.fromkeys(
        ("location", "structure", "facility", "body of water", "geological formation", "land"),
        "place",
    ),
    **dict.fromkeys(("time period", "time unit"), "time"),
}


def noun_classes(wordnet: WordNet) -> dict[str, str]:
    synsets = wordnet.synsets("noun")
    classes = {}
    for word, (key, *_) in wordnet.senses("noun"):
        synset = synsets[key]
        # Names, which WordNet capitalises, are left to the entity recogniser.
        if not (word.isalpha() and len(word) > 2 and word in synset.words):
            continue
        while synset.words[0] not in _ANCESTORS and synset.hypernyms:
            synset = synsets[synset.hypernyms[0]]
        if kind := _ANCESTORS.get(synset.words[0]):
            classes[word] = kind
    return classes


def nouns_file(classes: dict[str, str]) -> str:
    lines = [FORMAT_LINE, "# A class, then nouns of that class. Derived from WordNet 3.0."]
    for kind in sorted(set(classes.values())):
        words = " ".join(sorted(word for word in classes if classes[word] == kind))
        lines += (f"{kind} {line}" for line in textwrap.wrap(words, 92))
    return "\n".join(lines) + "\n"

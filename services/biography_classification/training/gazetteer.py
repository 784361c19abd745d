"""The lists of given names, places and roles, from WordNet and the biographies' subjects."""

from collections import Counter
from collections.abc import Sequence

from services.biography_classification.abstraction import Gazetteer
from services.biography_classification.naming import count_he_and_she
from services.biography_classification.training.labelled import LabelledPage
from shared.language.people.names import name_of
from shared.language.terms import words
from shared.language.wordnet import LOCATIONS, PEOPLE, WordNet

# These say more as themselves than as a tag.
_NOT_ROLES = frozenset(
    """father mother wife husband daughter brother sister child parent widow woman person friend
    spokesman spokeswoman grandfather grandmother grandpa grandma uncle aunt""".split()
)


def build_gazetteer(pages: Sequence[LabelledPage], wordnet: WordNet) -> Gazetteer:
    subjects = (name_of(page.subject or "") for page in pages if page.biography)
    given = Counter(name[0] for name in subjects if len(name) > 1)
    places: set[str] = set()
    synsets = wordnet.synsets("noun")
    for synset in synsets.values():
        proper = [word for word in synset.words if word.istitle()]
        if synset.category == LOCATIONS:
            places.update(" ".join(words(word)) for word in proper)
        elif synset.category == PEOPLE and synset.is_instance:
            given.update(name[0] for word in proper if len(name := name_of(word)) > 1)
    commonest = ((noun, synsets[keys[0]]) for noun, keys in wordnet.senses("noun"))
    roles = {
        noun
        for noun, sense in commonest
        if sense.category == PEOPLE and noun in sense.words and noun.isalpha() and len(noun) > 3
    }
    return Gazetteer(
        frozenset(name for name, count in given.items() if count > 1 and len(name) > 2),
        frozenset(places),
        frozenset(roles - _NOT_ROLES),
        frozenset(_mens_names(pages)),
    )


def _mens_names(pages: Sequence[LabelledPage]) -> set[str]:
    """The given names under which some biographies say "he", and none says "she"."""
    men, women = set[str](), set[str]()
    for page in pages:
        if page.biography and len(name := name_of(page.subject or "")) > 1:
            he, she = count_he_and_she(page.text[:2000])
            if he != she:
                (men if he > she else women).add(name[0])
    return men - women

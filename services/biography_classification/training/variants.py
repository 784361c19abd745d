"""A training page in other styles, so that a classifier cannot learn its source's house style."""

import random

from services.biography_classification.pages import HEAD_CHARACTERS
from services.biography_classification.training.labelled import LabelledPage
from shared.language.sentences import split_sentences

# Ways in which a page that lost its first sentence may still name its subject.
_INTRODUCTIONS = (
    "It was the work of {}.",
    "Few had heard of {}.",
    "{} saw it so.",
    "That fell to {}.",
)
_HEADLINES = (
    "{name} Dies at 80",
    "{name}, Noted Pioneer, Is Dead",
    "{name}, Who Worked With {other}, Dies",
    "{name}, Heir of {other}",
    "{surname} Is Dead; {other} Leads Tributes",
    "{surname}'s Long Career",
    "{surname}: A Giant of the Age",
    "Triumph and Loss in the Life of {name}",
    "End of an Era; {name}, 73",
    "Remembering {name}",
    "About {name} | Our people",
    "{slug}",
    "page 0412",
    "",
)


def restyled(page: LabelledPage, unrelated: str, rng: random.Random) -> str:
    """Without its first sentences, often shorter, and half the time after another opening."""
    text = page.text[: 2 * HEAD_CHARACTERS]
    starts = [start for start, _ in split_sentences(text)]
    first = rng.randint(1, len(starts) // 3) if len(starts) > 3 else 0
    body = text[starts[first] :][: rng.choice((700, 1500, HEAD_CHARACTERS))]
    if page.subject or page.biography:
        body = f"{rng.choice(_INTRODUCTIONS).format(page.subject or page.title)} {body}"
    unrelated = unrelated[:2000]
    borrowed = split_sentences(unrelated)[1 : rng.randint(2, 4)] if rng.random() < 0.5 else []
    return (
        " ".join(unrelated[start:end] for start, end in borrowed)[: len(body) // 2] + "\n\n" + body
    )


def shortened(text: str, characters: int) -> str:
    """The first sentences, up to the one that passes this length."""
    text = text[: characters + 1500]
    return text[: next((end for _, end in split_sentences(text) if end > characters), None)]


def headline(name: str, other: str, rng: random.Random) -> str:
    """A title for a life of `name`, such as a newspaper, a site or a file would have."""
    parts = name.split() or [""]
    return rng.choice(_HEADLINES).format(
        name=name, other=other, surname=parts[-1], slug="-".join(parts).lower()
    )

"""Examples in which the heading path matters, or must not."""

import random
import re
from collections.abc import Sequence

from services.answer_assembly.training.reader.generated.cases import Case, prose_case
from shared.language.sentences import split_sentences
from shared.language.terms import content_terms

GENERAL_TITLES = (
    "Notes, Handbook, Reference, User Guide, FAQ, index, report final, Chapter 4, Appendix B, "
    "Encyclopedia, README, Archive, 2.3. Topics, Documentation"
).split(", ")
GENERAL_HEADINGS = (
    "Overview, Background, Details, Description, Introduction, Notes, Summary, General, "
    "1.2. Basics, More information, Part II, About"
).split(", ")
OTHER_HEADING_SHARE = 0.45


def varied_path(path: str, rng: random.Random) -> str:
    """A path as documents have them: the subject may be the title, a heading, or not there."""
    title, heading = rng.choice(GENERAL_TITLES), rng.choice(GENERAL_HEADINGS)
    paths = (path, "", f"{title} > {heading}", f"{path} > {heading}", f"{title} > {path}")
    return rng.choices(paths, (68, 12, 6, 8, 6))[0] if path else ""


def path_to(subject: str, rng: random.Random) -> list[str]:
    """A path that names the subject once, at any depth."""
    title, heading = rng.choice(GENERAL_TITLES), rng.choice(GENERAL_HEADINGS)
    return rng.choice(
        (
            [subject],
            [subject, heading],
            [title, subject],
            [title, subject, heading],
            [title, heading, subject],
        )
    )


def subject_in_heading(
    question: str,
    answer: str,
    title: str,
    text: str,
    other_titles: Sequence[str],
    rng: random.Random,
) -> Case | None:
    """The answer's sentence with "it" for its subject, under its own title or a look-alike.

    None unless the question names the title, and the sentence can be made not to.
    """
    name = re.sub(r"\s*\(.*\)$", "", title.replace("_", " "))
    subject, asked = set(content_terms(name)), set(content_terms(question))
    if not subject or not subject <= asked:
        return None
    holding = [text[s:e] for s, e in split_sentences(text) if answer in text[s:e]]
    if len(holding) != 1:
        return None
    mention = rf"(?i)(?<!\w)(the )?[\"“]?{re.escape(name)}[\"”]?(?!\w)"
    sentence = re.sub(mention, lambda found: "it" if found.start() else "It", holding[0])
    is_kept = re.search(rf"(?<!\w){re.escape(answer)}(?!\w)", sentence)
    if not is_kept or subject.intersection(content_terms(sentence)):
        return None
    if rng.random() >= OTHER_HEADING_SHARE:
        return prose_case(question, path_to(title, rng), [sentence], (0, answer))
    others = [
        other
        for other in other_titles
        if (terms := set(content_terms(other))) and not subject <= terms and not terms <= asked
    ]
    return prose_case(question, path_to(others[0], rng), [sentence], None) if others else None

"""The sentences and clauses of a biography that are about its subject."""

import re
from collections.abc import Iterator

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Clause, Page, Standing
from shared.language.people.names import Mention, Name, is_full_mention, is_short_mention, mentions

# A longer sentence is quoted only up to its last break within this length, if it has one.
LONG_CHARACTERS = 230
MIN_CHARACTERS = 12

_HE, _SHE = (re.compile(rf"\b(?:{words})\b", re.IGNORECASE) for words in ("he|his|him", "she|her"))
# Dictionaries leave the subject out: "Born in Graz.", "Educated at Eton."
_NO_SUBJECT = re.compile(r"(?:Born|Was|Became|Went|Wrote|Won|[A-Z][a-z]{2,}ed) ")
_OTHER_PERSON = re.compile(
    r"(?:His|Her|Their) (?:\w+ )?(?:father|mother|wife|husband|son|daughter|brother|sister)\b"
)
_SEMICOLON = re.compile(r";(?![^()]*\))(?![^\[\]]*\])\s+")
_BREAK = re.compile(r",(?![^()]*\)) (?=(?:and|but|which|where|while|although|though|\w+ing) )")
_OPENING = re.compile(r"|.{0,80}, |(?:In|By|From) \d{4} ")
_PARAGRAPH = re.compile(r"\n\s*\n")
_ENDS_PROSE = re.compile(r"""[.!?]["'”’)\]*_]*(?:\[[\w ]+\])*\s*$""")


def clauses_about(asked: Name, page: Page) -> Iterator[Clause]:
    """In the page's order."""
    text = page.text
    full = next(
        (
            m.name
            for m in mentions(f"{text[:3000]}. {page.title}")
            if is_full_mention(asked, m.name)
        ),
        (),
    )
    subject = tuple(dict.fromkeys((*asked, *full)))
    pronoun = max((_HE, _SHE), key=lambda pattern: len(pattern.findall(text)))
    place = paragraph = 0
    for sentences in _prose_paragraphs(page):
        in_focus, before = True, place
        for start, end in sentences:
            sentence = text[start:end]
            found = mentions(sentence)
            own = [mention for mention in found if _is_subject(subject, asked, mention.name)]
            someone_else = (
                bool(found)
                and found[0].start == 0
                and len(found[0].name) > 1
                and found[0] not in own
            )
            refers = (
                in_focus
                and not someone_else
                and (pronoun.search(sentence) or _NO_SUBJECT.match(sentence))
            )
            if own or refers:
                in_full = any(len(m.name) >= min(2, len(asked)) for m in own)
                acts = _is_actor(sentence, own, pronoun)
                for number, clause in enumerate(
                    _clauses(sentence, keep_whole=in_full and place < 3)
                ):
                    standing = Standing(place, paragraph, in_full and not number, acts)
                    yield Clause(**page.origin((start, end)), span=clause, standing=standing)
                    place += 1
            if someone_else or _OTHER_PERSON.match(sentence):
                in_focus = False
            elif own:
                in_focus = True
        paragraph += place > before


def _is_subject(subject: Name, asked: Name, written: Name) -> bool:
    """A long name with a title is seldom written the same way twice."""
    overlaps = (
        len(asked) > 2
        and written[0] == asked[0]
        and (written[:2] == asked[:2] or len(set(written) & set(asked)) > max(1, 5 - len(asked)))
    )
    return overlaps or is_short_mention(subject, written) or is_full_mention(asked, written)


def _is_actor(sentence: str, own: list[Mention], pronoun: re.Pattern[str]) -> bool:
    """Whether the person opens the sentence, or what follows its opening phrase."""
    starts = [m.start for m in own] + [m.start() for m in pronoun.finditer(sentence)]
    return bool(_NO_SUBJECT.match(sentence)) or any(
        _OPENING.fullmatch(sentence, 0, at) for at in starts
    )


def _prose_paragraphs(page: Page) -> Iterator[list[Span]]:
    """Headings, captions and fact boxes do not end as sentences do."""
    paragraphs: list[list[Span]] = []
    previous_end = 0
    for start, end in page.sentences:
        if not paragraphs or _PARAGRAPH.search(page.text, previous_end, start):
            paragraphs.append([])
        paragraphs[-1].append((start, end))
        previous_end = end
    for sentences in paragraphs:
        last = page.text[slice(*sentences[-1])]
        words = page.text[sentences[0][0] : sentences[-1][1]].split()
        reads_as_prose = len(words) > 4 and sum(map(str.islower, words)) > 0.6 * len(words)
        if _ENDS_PROSE.search(last[-60:]) or reads_as_prose or len(paragraphs) == 1:
            yield [(s, e) for s, e in sentences if not page.text.startswith("#", s)]


def _clauses(sentence: str, keep_whole: bool) -> Iterator[Span]:
    cuts = [gap.span() for gap in _SEMICOLON.finditer(sentence)] if len(sentence) > 120 else []
    for start, end in zip(
        [0, *(cut[1] for cut in cuts)], [*(cut[0] for cut in cuts), len(sentence)], strict=True
    ):
        limit = start + LONG_CHARACTERS * (2 if keep_whole else 1)
        breaks = [
            gap.start()
            for gap in _BREAK.finditer(sentence, start + 70, end)
            if gap.start() <= limit
        ]
        end = breaks[-1] if breaks and end > limit else end
        clause = sentence[start:end]
        # Half of a quotation is someone else speaking, and "and ..." needs what came before.
        is_whole = clause.count('"') % 2 == 0 and not clause.startswith(("and ", "but ", "or "))
        if is_whole and len(clause) >= MIN_CHARACTERS:
            yield start, end

"""A page's running prose, without its headings, captions, fact boxes and cross-references."""

import re
from collections.abc import Iterator

from shared.contracts.blocks import Span
from shared.contracts.excerpts import Prose
from shared.language.terms import STOP_WORDS

# A fact box or a caption is mostly names and figures.
MIN_SMALL_WORDS = 0.3
FACT_BOX_WORDS = 25
# A shorter paragraph that stops in mid-sentence is a caption or a heading.
MIN_BROKEN_CHARACTERS = 100
MAX_ASIDE_CHARACTERS = 400
MIN_LEAD_CHARACTERS, MAX_LEAD_CHARACTERS = 100, 2500

PARAGRAPH_BREAK = re.compile(r"\n\s*\n")
_ENDS_PROSE = re.compile(r"""[.!?]["'”’)\]*_]*(?:\[[\w ]+\])*\s*$""")
_SAYS_WHAT = re.compile(r" (?:is|was|are|were) (?:an?|the|one of|\w+ (?:of|in)) ")
_NOT_PROSE = re.compile(
    r"[#|>]|```|[(*_]*(?:See also|See |Main articles?:|Further information|Related:|Read more"
    r"|For (?:other|more|further|information|details)\b|For [^.]{1,120}, see |CAPTION|Not to be c"
    r"|This (?:article|page|entry) (?:is|deals|covers|describes)|Copyright\b|©|Retrieved )"
    r"|(?:Photo|Image|Picture|Source|Credit)s?(?:graph)?(?::| by )"
    r"|.{1,160} redirects? here"
    # A picture's description, and the same words as its caption.
    r"|(?P<twice>\S+ \S+ [^.]{4,200}?)\.? (?P=twice)"
)


def prose_paragraphs(page: Prose) -> Iterator[list[Span]]:
    """Each paragraph's sentences. One that was cut inside brackets or by a blank line is whole."""
    text, paragraphs = page.text, _paragraphs(page)
    for sentences in paragraphs:
        body = text[sentences[0][0] : sentences[-1][1]]
        ends, small = bool(_ENDS_PROSE.search(body[-60:])), _share_of_small_words(body)
        is_prose = (
            (small >= MIN_SMALL_WORDS or _SAYS_WHAT.search(body))
            if ends
            else small > 2 * MIN_SMALL_WORDS and len(body.split()) > 4
        )
        kept = [span for span in _mended(text, sentences) if _is_prose(text[slice(*span)])]
        if kept and (is_prose or len(paragraphs) == 1):
            yield kept


def end_of_lead(text: str, paragraphs: list[list[Span]]) -> int:
    """Where the first heading stands or, if none comes soon, the first paragraphs end."""
    start = end = paragraphs[0][0][0]
    for sentences in paragraphs:
        between = text[end : sentences[0][0]].strip()
        is_heading = (
            between and not between.endswith((".", ":")) and end - start > MIN_LEAD_CHARACTERS
        )
        if is_heading or end - start > MAX_LEAD_CHARACTERS:
            break
        end = sentences[-1][1]
    return end


def _is_prose(sentence: str) -> bool:
    is_a_fact_box = sentence.count(" ") > FACT_BOX_WORDS and (
        _share_of_small_words(sentence) < MIN_SMALL_WORDS / 2 and not _SAYS_WHAT.search(sentence)
    )
    return not (is_a_fact_box or _NOT_PROSE.match(sentence))


def _paragraphs(page: Prose) -> list[list[Span]]:
    text, paragraphs = page.text, list[list[Span]]()
    for start, end in page.sentences:
        if not paragraphs or text.startswith("#", paragraphs[-1][-1][0]):
            paragraphs.append([(start, end)])
        elif not PARAGRAPH_BREAK.search(text, paragraphs[-1][-1][1], start):
            paragraphs[-1].append((start, end))
        elif (
            _goes_on(text[paragraphs[-1][0][0] : start].rstrip(), text[start:end])
            and text[paragraphs[-1][-1][1] : start].isspace()
        ):
            paragraphs[-1][-1] = paragraphs[-1][-1][0], end
        else:
            paragraphs.append([(start, end)])
    return paragraphs


def _goes_on(paragraph: str, sentence: str) -> bool:
    """Whether a blank line, as at the foot of a column, fell in the middle of a sentence."""
    if len(paragraph) < MIN_BROKEN_CHARACTERS or not re.search(r"[a-z,]$", paragraph):
        return False
    first = sentence.split()[0]
    opens_anew = first.istitle() and first.lower() in STOP_WORDS
    return (
        first[0].isalnum()
        and not opens_anew
        and _share_of_small_words(paragraph[-200:]) >= 1.5 * MIN_SMALL_WORDS
        and bool(_ENDS_PROSE.search(sentence[-60:]))
        and (first.islower() or not _SAYS_WHAT.search(sentence[:160]))
    )


def _mended(text: str, sentences: list[Span]) -> list[Span]:
    """A point inside brackets, as in "(Gr. Sophos; 1801-1870)", ends no sentence."""
    whole: list[Span] = []
    for start, end in sentences:
        first, last = whole[-1] if whole else (start, start)
        is_open = text.count("(", first, last) > text.count(")", first, last)
        is_closed_here = is_open and ")" in text[start : start + MAX_ASIDE_CHARACTERS]
        if is_closed_here or (text.endswith(".)", first, last) and text.startswith("(", start)):
            whole[-1] = first, end
        else:
            whole.append((start, end))
    return whole


def _share_of_small_words(text: str) -> float:
    words = text.split()
    return sum(map(str.islower, words)) / len(words)

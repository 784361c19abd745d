"""The questions of an FAQ that are written as paragraphs, made into terms above their answers."""

import re
from collections.abc import Collection, Iterator
from itertools import pairwise

from shared.contracts.blocks import Block
from shared.documents.inline_marks import trimmed, unwrapped

MAX_QUESTION_CHARACTERS = 160
MAX_MARKED_QUESTION_CHARACTERS = 500
# A question with no mark and no other near it has to be this short, and have no comma.
MAX_LONE_QUESTION_CHARACTERS = 70
# Nothing shows where the last answer ends, and it should not take in the rest of a book.
MAX_ANSWER_CHARACTERS = 4000

QUESTION_MARK = r"(?:Q ?\d{0,3}[:.)]|Question ?\d{0,3}:)"
_Q = re.compile(rf"\**{QUESTION_MARK}(?:\*\*)?[ \t]+(?=\S)")
_A = re.compile(r"\**(?:A ?\d{0,3}[:.)]|Answer ?\d{0,3}:)(?:\*\*)?\s+(?=\S)")
_A_AFTER_QUESTION = re.compile(r"(?<=[?*] )\**(?:A|Answer):")
_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_QUESTION_WORD = re.compile(
    r"(?:\d{1,3}(?:\.\d{1,3})*[.)]? )?(?:[\w' ’]{1,60}[,.] )?(?:(?:in|to|for|at|on|from|with) )?"
    r"(?:who|whom|whose|what|when|where|which|why|how|is|are|am|was|were|do|does|did|can|could|may"
    r"|must|shall|should|will|would|has|have|won)(?:n?['’]t)?\b",
    re.IGNORECASE,
)


def with_questions(text: str, blocks: list[Block], bold: Collection[int] = ()) -> list[Block]:
    """`bold` has the starts of the paragraphs that are all in bold type.

    An answer runs to the next question or heading. A question that is the only one, and is in the
    midst of the text, may be rhetorical: it gets one paragraph, with any list or code after it.
    """
    whole, blocks = blocks, [part for block in blocks for part in _parts(text, block)]
    questions = {
        block.start: question
        for block, following in pairwise(blocks)
        if (question := _question(text, block, following, block.start in bold))
    }
    if not questions:
        return whole
    is_rhetorical = len(questions) == 1 and blocks[0].start not in questions
    if is_rhetorical and not _stands_alone(text, questions[min(questions)], bold):
        return whole
    found: list[Block] = []
    asked: Block | None = None
    for block in blocks:
        if block.start in questions:
            found.append(asked := questions[block.start])
            continue
        is_first = bool(found) and found[-1] is asked
        is_far = asked is not None and block.start - asked.end > MAX_ANSWER_CHARACTERS
        is_beyond = (is_rhetorical or is_far) and block.kind == "paragraph" and not is_first
        if asked and (block.kind == "heading" or block.level < asked.level or is_beyond):
            asked = None
        if is_first and block.kind == "paragraph" and (mark := _A.match(text, *block.content)):
            block = block.but(inner=(mark.end(), block.content[1]))
        found.append(block.but(level=min(block.level + 1, 100)) if asked else block)
    return found


def _stands_alone(text: str, question: Block, bold: Collection[int]) -> bool:
    words = text[question.start : question.end]
    is_marked = bool(question.inner) or question.start in bold
    return is_marked or (len(words) <= MAX_LONE_QUESTION_CHARACTERS and "," not in words)


def _parts(text: str, block: Block) -> Iterator[Block]:
    """A paragraph cut before each "Q:" and "A:", and after a first line that is a question."""
    if block.kind != "paragraph" or block.inner:
        yield block
        return
    cuts, is_asking = [block.start], False
    for line in _LINE.finditer(text, block.start, block.end):
        start, end = line.span()
        if _Q.match(text, start, end):
            cuts.append(start)
            answer = _A_AFTER_QUESTION.search(text, start, end)
            cuts += [answer.start()] if answer else []
            is_asking = not answer
        elif is_asking and (_A.match(text, start, end) or _is_asked(text, cuts[-1], start)):
            cuts.append(start)
            is_asking = False
        elif start == block.start and _is_question(text[slice(*unwrapped(text, start, end))]):
            cuts += [] if text[end : end + 3].strip()[:1].islower() else [end]
    if len(cuts) == 1:
        yield block
        return
    for span in zip(cuts, [*cuts[1:], block.end], strict=True):
        start, end = trimmed(text, *span)
        if start < end:
            yield block.but(start=start, end=end)


def _is_asked(text: str, start: int, end: int) -> bool:
    return text[max(start, end - 20) : end].rstrip("* \t\r\n").endswith("?")


def _question(text: str, block: Block, following: Block, is_bold: bool) -> Block | None:
    if block.kind != "paragraph" or block.end - block.start > MAX_MARKED_QUESTION_CHARACTERS:
        return None
    if following.kind == "heading" or following.level < block.level:
        return None
    start, end = unwrapped(text, *block.content)
    if mark := _Q.match(text, start, end):
        if not (text[end - 1] in "?*" or _A.match(text, *following.content)):
            return None
        start, end = unwrapped(text, mark.end(), end)
    elif is_bold or (start, end) != block.content:
        if text[end - 1] != "?":
            return None
    elif block.inner or not _is_question(text[start:end]) or text[following.end - 1] == "?":
        return None
    inner = None if (start, end) == (block.start, block.end) else (start, end)
    return block.but(kind="term", inner=inner)


def _is_question(line: str) -> bool:
    return (
        line.endswith("?")
        and len(line) <= MAX_QUESTION_CHARACTERS
        and "\n" not in line
        and not line[0].islower()
        and bool(_QUESTION_WORD.match(line))
    )

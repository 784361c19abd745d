"""A result in a terminal: the answer in its form, its sources, and the related passages."""

import shutil

from askline.output.blocks import BULLET, labelled_cells, passage_lines
from askline.output.plain_text import indented, printable, shortened, wrapped
from shared.contracts.result import Answer, Evidence, Related, Result
from shared.plans.kinds import answers_are_parts

MAX_WIDTH = 100
# Of each related passage, when there is no answer.
MAX_RELATED_LINES = 10

_PRESENTATIONS = (".pptx", ".pptm", ".ppsx", ".odp")


def describe_result(result: Result, width: int | None = None) -> str:
    width = width or max(min(shutil.get_terminal_size().columns, MAX_WIDTH), 30)
    are_parts = answers_are_parts(result.kind)
    lines = []
    for rank, answer in enumerate(_joined(result.answers) if are_parts else result.answers):
        if rank and not are_parts:
            lines.append(f"  or: {_one_line(answer)}")
            continue
        is_line = answer.form == "span" or (are_parts and not answer.blocks)
        lines += [_one_line(answer)] if is_line else _answer_lines(answer, width)
        for source in answer.evidence:
            # A part of a definition is a whole clause, and needs no sentence around it.
            if source.sentence != answer.text and not (are_parts and answer.form == "passage"):
                lines.append(f'  "{printable(source.sentence)}"')
            lines.append(f"  - {_cite(source)}")
    if not result.answers:
        lines.append(printable(f"Failed: {result.error.detail}") if result.error else "No answer.")
    notes = [f"from: {result.step}"] if result.step not in (None, "collection") else []
    notes += [f"namesake: {other.description} ({other.document_id})" for other in result.namesakes]
    notes += [f"warning: {warning}" for warning in result.warnings]
    lines += [f"  {printable(note)}" for note in notes]
    return "\n".join(lines + _related_lines(result, width))


def _joined(parts: list[Answer]) -> list[Answer]:
    """The pieces of one sentence become one line, with "..." where something was left out."""
    joined: list[Answer] = []
    for part in parts:
        own, *others = part.evidence
        last = joined[-1].evidence[0] if joined else None
        if (
            last
            and (last.document_id, last.sentence) == (own.document_id, own.sentence)
            and last.end <= own.start
        ):
            text, whole = f"{joined[-1].text} ... {part.text}", last.but(end=own.end)
            joined[-1] = part.but(text=text, evidence=[whole, *joined[-1].evidence[1:], *others])
        else:
            joined.append(part)
    return joined


def _one_line(answer: Answer) -> str:
    return f"{printable(answer.text)}  ({answer.confidence:.0%})"


def _answer_lines(answer: Answer, width: int) -> list[str]:
    """The confidence ends prose. After code, an item or a row it would read as part of them."""
    confidence = f"  ({answer.confidence:.0%})"
    # Terms stand for their descriptions, which may fill pages.
    if answer.items and (not answer.blocks or any(b.kind == "term" for b in answer.blocks)):
        items = [line for item in answer.items for line in wrapped(item.text, width, BULLET)]
        return [*items, confidence]
    lines = passage_lines(answer.text, answer.blocks, width)
    ends_in_prose = not answer.blocks or answer.blocks[-1].kind == "paragraph"
    if lines and ends_in_prose and len(lines[-1] + confidence) <= width:
        return [*lines[:-1], lines[-1] + confidence]
    return [*lines, confidence]


def _related_lines(result: Result, width: int) -> list[str]:
    if not result.related:
        return []
    if result.answers:
        cited = result.answers[0].evidence[0]
        others = [passage for passage in result.related if not _holds(passage, cited)]
        lines = ["", "Related:"] if others else []
        for passage in others:
            lines.append(f"  {shortened(_likeliest(passage), width - 2)}")
            lines.append(f"    - {_cite(passage, with_offsets=False)}")
        return lines
    lines = ["", "The closest passages:"]
    for passage in result.related:
        body = passage_lines(passage.text, passage.blocks, width - 2)
        if len(body) > MAX_RELATED_LINES + 1:
            body = [*body[:MAX_RELATED_LINES], "..."]
        lines += ["", *indented(body, 2), f"    - {_cite(passage, with_offsets=False)}"]
    return lines


def _holds(passage: Related, cited: Evidence) -> bool:
    """One line of the answer's own passage would only repeat the answer."""
    return passage.document_id == cited.document_id and passage.start <= cited.start < passage.end


def _likeliest(passage: Related) -> str:
    """Its likeliest sentence, without a bullet or a fence. A row's values get their headings."""
    start = passage.text.find(passage.sentence)
    end = start + len(passage.sentence)
    for block in passage.blocks:
        if block.start <= start < block.end:
            first, last = block.content
            cells = "; ".join(labelled_cells(passage.text, block))
            return cells or passage.text[max(start, first) : min(end, last)] or passage.sentence
    return passage.sentence


def _cite(source: Evidence, with_offsets: bool = True) -> str:
    url = source.url or source.document_id
    names_document = url == source.document_id or url.startswith(f"{source.document_id}#")
    page = "slide" if source.document_id.lower().endswith(_PRESENTATIONS) else "page"
    title = "" if source.title in source.section else source.title
    parts = (
        " > ".join(filter(None, (title, *source.section))),
        url if names_document else source.document_id,
        f"{page} {source.page}" if source.page else None,
        f"characters {source.start}-{source.end}" if with_offsets else None,
        None if names_document else url,
    )
    return printable(", ".join(filter(None, parts)))

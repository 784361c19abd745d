"""What people see in a terminal."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeVar

from rich.console import Console
from rich.progress import track

from shared.answers import Explanation, Result, TripleView
from shared.documents import Changes

T = TypeVar("T")

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line, in which a document's escape sequences cannot drive the terminal."""
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


def with_progress(items: Iterable[T], label: str, total: int) -> Iterator[T]:
    """Draws a bar on standard error, if that is a terminal."""
    console = Console(stderr=True)
    yield from track(
        items, label, total, console=console, transient=True, disable=not console.is_terminal
    )


def describe_result(result: Result) -> str:
    lines = []
    for rank, answer in enumerate(result.answers):
        if result.kind == "factoid" and rank:
            lines.append(f"  or: {answer.text}  ({answer.confidence:.0%})")
            continue
        lines.append(f"{answer.text}  ({answer.confidence:.0%})")
        for source in answer.evidence:
            if source.sentence != answer.text:
                lines.append(f'  "{source.sentence}"')
            place = f"{source.document_id}, characters {source.start}-{source.end}"
            lines.append(
                "  - "
                + ", ".join(
                    filter(
                        None,
                        (
                            source.title,
                            place,
                            None if source.url == source.document_id else source.url,
                        ),
                    )
                )
            )
    if not result.answers:
        lines.append(f"Failed: {result.error.detail}" if result.error else "No answer.")
    if result.step not in (None, "collection"):
        lines.append(f"  from: {result.step}")
    lines += [
        f"  namesake: {other.description} ({other.document_id})" for other in result.namesakes
    ]
    lines += [f"  warning: {warning}" for warning in result.warnings]
    return "\n".join("  " * line.startswith("  ") + printable(line) for line in lines)


def describe_triple(triple: TripleView) -> str:
    return (
        printable(f"{triple.label}({triple.head}) -> {triple.answer}")
        + " (open slot)" * triple.open
    )


def describe_explanation(explanation: Explanation) -> str:
    lines = [f"  question: {'; '.join(map(describe_triple, explanation.question_triples))}"]
    for passage in explanation.passages:
        parts = ", ".join(f"{name} {value:+.2f}" for name, value in passage.parts.items())
        lines.append(
            f"  {printable(passage.document_id)}@{passage.start}: {passage.score:.2f} = {parts}"
        )
        lines += (f"    {describe_triple(triple)}" for triple in passage.matched_triples)
    for page in explanation.pages:
        verdict = "biography" if page.biography else "rejected"
        lines.append(
            f"  {printable(page.document_id)}: {verdict}, {page.score:.2f}; {'; '.join(page.rules)}"
        )
    return "\n".join(lines)


def describe_timings(result: Result) -> str:
    stages = (f"{name} {t.wait:.0f}+{t.run:.0f}" for name, t in result.timings_ms.items())
    return f"  ms, wait+run: {', '.join(stages)}"


def describe_figures(figures: Mapping[str, object]) -> str:
    width = max(map(len, figures), default=0)
    return "\n".join(f"{name:{width}}  {value}" for name, value in figures.items())


def describe_changes(collection: str, changes: Changes, as_json: bool) -> str:
    if as_json:
        return json.dumps({"collection": collection, **changes.model_dump()})
    counts = [f"{count:,} {name}" for name, count in changes if count and name != "passages"]
    indexed = f"; {changes.passages:,} passages indexed" if changes.passages else ""
    return f"{collection}: {', '.join(counts) or 'no documents'}{indexed}."

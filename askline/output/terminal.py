"""What people see in a terminal."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from shared.contracts.collections import Changes
from shared.contracts.result import Evidence, Explanation, Result, TripleView
from shared.contracts.source_files import FileReport
from shared.plans.kinds import answers_are_parts

MAX_NAMED_SKIPS = 10

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """One line, in which a document's escape sequences cannot drive the terminal."""
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


def tell(message: str) -> None:
    """For whoever runs the command, beside its output."""
    print(printable(message), file=sys.stderr)


def describe_result(result: Result) -> str:
    lines = []
    for rank, answer in enumerate(result.answers):
        if rank and not answers_are_parts(result.kind):
            lines.append(f"  or: {answer.text}  ({answer.confidence:.0%})")
            continue
        lines.append(f"{answer.text}  ({answer.confidence:.0%})")
        for source in answer.evidence:
            if source.sentence != answer.text:
                lines.append(f'  "{source.sentence}"')
            lines.append(f"  - {_cite(source)}")
    if not result.answers:
        lines.append(f"Failed: {result.error.detail}" if result.error else "No answer.")
    if result.step not in (None, "collection"):
        lines.append(f"  from: {result.step}")
    lines += [
        f"  namesake: {other.description} ({other.document_id})" for other in result.namesakes
    ]
    lines += [f"  warning: {warning}" for warning in result.warnings]
    return "\n".join("  " * line.startswith("  ") + printable(line) for line in lines)


def _cite(source: Evidence) -> str:
    parts = (
        source.title,
        source.document_id,
        f"page {source.page}" if source.page else None,
        f"characters {source.start}-{source.end}",
        None if source.url == source.document_id else source.url,
    )
    return ", ".join(filter(None, parts))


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
    kinds = ("added", "replaced", "unchanged", "deleted")
    counts = [f"{count:,} {name}" for name, count in changes if count and name in kinds]
    indexed = f"; {changes.passages:,} passages indexed" if changes.passages else ""
    return f"{collection}: {', '.join(counts) or 'no documents'}{indexed}."


def describe_files(files: Sequence[FileReport]) -> Iterator[str]:
    """Notes, then what was skipped, then every failure."""
    skipped = defaultdict(list)
    for file in files:
        yield from (f"Note on {file.name}: {note}" for note in file.notes)
        if file.status == "skipped":
            skipped[file.detail].append(file.name)
    for reason, names in skipped.items():
        more = len(names) - MAX_NAMED_SKIPS
        rest = f" and {more:,} more, which --json lists" if more > 0 else ""
        yield f"Skipped {', '.join(names[:MAX_NAMED_SKIPS])}{rest}: {reason}"
    failed = [file for file in files if file.status == "failed"]
    for file in failed:
        has_place = re.match(r"(line|item|article) \d+:|sheet .*, row ", file.detail or "")
        yield f"Failed {file.name}{',' if has_place else ':'} {file.detail}"
    if failed and len(files) > 1:
        yield f"{len(failed):,} of {len(files):,} files could not be ingested."

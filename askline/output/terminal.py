"""What people see in a terminal."""

import json
import re
import sys
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from askline.output.counts import counted
from askline.output.plain_text import printable
from shared.contracts.collections import Changes
from shared.contracts.result import Explanation, Result, TripleView
from shared.contracts.source_files import FileReport

MAX_NAMED_SKIPS = 10


def tell(message: str) -> None:
    """For whoever runs the command, beside its output."""
    print(printable(message), file=sys.stderr)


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
    indexed = f"; {counted(changes.passages, 'passage')} indexed" if changes.passages else ""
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

"""Feedback as a file of labelled questions, and unanswered questions for a terminal."""

import json
from collections.abc import Iterable, Iterator

from askline.output.plain_text import printable
from askline.output.results_file import csv_line, csv_opening
from shared.contracts.feedback import FeedbackRow, UnansweredReport

HEADINGS = (
    *("question", "answer", "document_id", "topic", "filter", "id", "helpful", "time"),
    *("given", "given_confidence", "given_document"),
)


def json_lines(rows: Iterable[FeedbackRow]) -> Iterator[str]:
    """In ASCII, so that no character of a user's can end a line or drive a terminal."""
    return (json.dumps(row.model_dump(mode="json")) + "\n" for row in rows)


def csv_lines(rows: Iterable[FeedbackRow], labelled: bool) -> Iterator[str]:
    """An empty `answer` means that there is none, so unlabelled rows get no such column."""
    headings = [name for name in HEADINGS if labelled or name not in ("answer", "document_id")]
    yield csv_opening(headings)
    for row in rows:
        cells = row.model_dump(mode="json") | {
            "answer": next(iter(row.answers or ()), None),
            "document_id": next(iter(row.document_ids), None),
            "filter": json.dumps(row.filter, ensure_ascii=False) if row.filter else None,
            "given": row.given and row.given.text,
            "given_confidence": row.given and row.given.confidence,
            "given_document": row.given and row.given.document_id,
        }
        yield csv_line([cells[name] for name in headings])


def describe_unanswered(report: UnansweredReport) -> Iterator[str]:
    for group in report.groups:
        yield f"{group.count:7,}  {group.last_asked:%Y-%m-%d}  {printable(group.question)}"
        yield from (f"{'':23}{printable(other)}" for other in group.others)
    kept = (
        f"Days for which questions with no answer are kept: {report.kept_days:g}."
        if report.kept_days
        else "Only thumbs-down count. To keep the questions that get no answer, "
        "start the stack with ASKLINE_KEEP_UNANSWERED_DAYS."
    )
    yield f"{report.total:,} in all. {kept}"

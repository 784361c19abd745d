"""The scores on the reader's card: `python -m askline.training.reader_scores DATA [READER]`.

The reader is given the right passage, on small fixed samples of the dev splits.
"""

import random
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

from askline.evaluation.answers import best_f1, exact_match
from askline.training.real_data import read_rows
from services.answer_assembly.spans.reader import SHIPPED, Reader
from services.answer_assembly.training.reader.generated.tables import Table, generated_lookup
from shared.contracts.excerpts import Passage
from shared.language.questions import canonical_question
from shared.language.sentences import split_sentences

QUESTIONS = 300
LOOKUPS = 150

# A question, its passage, and the right answers, if it has any.
Asked = tuple[str, Passage, Sequence[str]]


def sampled_questions(folder: Path) -> Iterator[Asked]:
    passages = {row["id"]: row for row in read_rows(folder / "dev-passages.jsonl")}
    rows = [row for row in read_rows(folder / "dev-questions.jsonl") if row["answers"]]
    for row in random.Random(0).sample(rows, min(QUESTIONS, len(rows))):
        title, text = (passages[row["passage_id"]][name] for name in ("title", "text"))
        passage = Passage(
            document_id="", title=title, start=0, text=text, sentences=split_sentences(text)
        )
        yield row["question"], passage, row["answers"]


def generated_lookups(folder: Path) -> Iterator[Asked]:
    """`LOOKUPS` that have an answer, and those without one that are generated on the way."""
    rows = read_rows(folder / "dev-passages.jsonl")
    tables = [Table.from_markdown(row["title"], row["text"]) for row in rows]
    rng, answerable = random.Random(0), 0
    while answerable < LOOKUPS:
        if case := generated_lookup(rng.choice(tables), rng):
            answerable += bool(case.answer)
            yield case.question, case.passage, [case.answer_text] if case.answer_text else []


def describe_scores(reader: Reader, sample: Iterator[Asked]) -> str:
    """A span is offered if it scores above "no answer here". Exact match and F1 ignore that."""
    exact, f1 = [], []
    offered: dict[bool, list[bool]] = {True: [], False: []}
    for question, passage, answers in sample:
        best = reader.read(canonical_question(question), passage)[:1]
        offered[bool(answers)].append(any(span.margin > 0 for span in best))
        if answers:
            quote = "".join(passage.text[span.start : span.end] for span in best)
            exact.append(exact_match(quote, answers))
            f1.append(best_f1(quote, answers))
    shares = ", ".join(
        f"{sum(each)} of {len(each)} {'answerable' if answerable else 'unanswerable'}"
        for answerable, each in offered.items()
        if each
    )
    return f"exact match {100 * fmean(exact):.1f}, F1 {100 * fmean(f1):.1f}; offered for {shares}"


def main(data: Path, folder: Path = SHIPPED) -> None:
    reader = Reader(folder)
    samples = {
        "nq-qed": sampled_questions(data / "real/nq-qed"),
        "squad": sampled_questions(data / "squad"),
        "look-ups": generated_lookups(data / "real/wikitablequestions"),
    }
    for name, sample in samples.items():
        print(f"{name}: {describe_scores(reader, sample)}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))

"""Single models, outside the pipeline."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from statistics import fmean

from askline.evaluation.answers import best_f1, exact_match
from askline.local.pipeline import Pipeline
from askline.question_files import read_questions
from askline.questions import QuestionRow
from askline.stack.children import usable_cores
from benchmarks.data import Bench
from benchmarks.rows import Row
from services.answer_assembly.spans.candidates import passage_candidates
from services.answer_assembly.spans.methods import load_span_finder
from services.answer_assembly.spans.question import SpanQuestion
from services.question_analysis.answer_types.linear import coarse_type
from shared.contracts.excerpts import Passage
from shared.contracts.job import Job
from shared.language.sentences import split_sentences


def reader(bench: Bench) -> Iterator[Row]:
    """The reader's first span in the question's own, whole passage."""
    documents = {document.id: document for document in bench.documents("squad")}
    find_spans, pipeline = load_span_finder("accurate", bench.settings), Pipeline(bench.settings)
    rows = bench.squad_questions()
    jobs = [pipeline.run(row.asked(layers="words"), "collection_retrieval") for row in rows]

    def scores(row: QuestionRow, job: Job) -> tuple[bool, float]:
        document = documents[row.document_ids[0]]
        passage = Passage(
            document_id=document.id,
            title=document.title,
            start=0,
            text=document.text,
            sentences=split_sentences(document.text),
        )
        found = passage_candidates(find_spans, SpanQuestion.of(job), passage, 1.0)
        answer = "".join(candidate.text for candidate in found[:1])
        return exact_match(answer, row.answers or []), best_f1(answer, row.answers or [])

    with ThreadPoolExecutor(usable_cores()) as pool:
        exact, f1 = zip(*pool.map(scores, rows, jobs), strict=True)
    yield "", {"questions": len(rows), "exact_match": 100 * fmean(exact), "f1": 100 * fmean(f1)}


def answer_types(bench: Bench) -> Iterator[Row]:
    rows = read_questions(bench.data / "question-types/test.jsonl")
    figures = {}
    for name in ("linear", "trie"):
        pipeline = Pipeline(bench.settings.but(classifier=name))
        jobs = (pipeline.run(row.asked(layers="words"), "collection_retrieval") for row in rows)
        pairs = [
            (job.findings.analysed.answer_type, row.label or "")
            for job, row in zip(jobs, rows, strict=True)
        ]
        figures[f"{name}_coarse"] = 100 * fmean(coarse_type(a) == coarse_type(b) for a, b in pairs)
        figures[f"{name}_fine"] = 100 * fmean(a == b for a, b in pairs)
    yield "", figures

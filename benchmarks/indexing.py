"""The cost of getting documents in."""

import json
import os
import resource
import subprocess
import tempfile
import time
from itertools import islice
from pathlib import Path

from askline.annotating import annotate_collection
from askline.ingestion import ingest_documents
from askline.stack.children import ASKLINE
from benchmarks.data import Bench
from shared.index.layout import CollectionFolder
from shared.qplm.parser import model_folder

COPIES = 5
ANNOTATED_DOCUMENTS = 2000
PARSED_DOCUMENTS = 300


def ingest(bench: Bench) -> dict[str, float]:
    """The whole `askline ingest` command, on five copies of SQuAD's passages; and index sizes."""
    documents = list(bench.documents("squad"))
    with tempfile.TemporaryDirectory() as scratch:
        home, file = Path(scratch), Path(scratch, "copies.jsonl")
        with file.open("w", encoding="utf-8") as lines:
            for copy in range(COPIES):
                renamed = (d.model_copy(update={"id": f"{copy}/{d.id}"}) for d in documents)
                lines.writelines(document.model_dump_json() + "\n" for document in renamed)
        began = time.perf_counter()
        report = subprocess.check_output([*ASKLINE, "ingest", file, "--home", home, "--json"])
        seconds = time.perf_counter() - began
        peak_kilobytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
        ingest_documents(documents, home, "words")
        words_only = _megabytes(CollectionFolder(home, "words"))
    return {
        "passages_per_second": json.loads(report)["passages"] / seconds,
        "peak_megabytes": peak_kilobytes / 1000,
        "words_index_megabytes": words_only,
        "full_index_megabytes": _megabytes(
            CollectionFolder(bench.settings.home, bench.collection("squad"))
        ),
    }


def annotation(bench: Bench) -> dict[str, float]:
    """Words per second of processor time: for `--annotate now`, and for spaCy's pipeline alone."""
    import spacy

    documents = list(islice(bench.documents("squad"), ANNOTATED_DOCUMENTS))
    with tempfile.TemporaryDirectory() as scratch:
        ingest_documents(documents, Path(scratch), "default")
        began, began_clock = _processor_seconds(), time.perf_counter()
        annotate_collection(bench.settings.model_copy(update={"home": Path(scratch)}), "default")
        ours, elapsed = _processor_seconds() - began, time.perf_counter() - began_clock
    nlp, texts = spacy.load(model_folder()), [d.text for d in documents[:PARSED_DOCUMENTS]]
    began = _processor_seconds()
    parsed = sum(len(doc.text.split()) for doc in nlp.pipe(texts, batch_size=16))
    alone = parsed / (_processor_seconds() - began)
    words = sum(len(document.text.split()) for document in documents)
    return {"per_core": words / ours, "parser_alone": alone, "all_cores": words / elapsed}


def _processor_seconds() -> float:
    return sum(os.times()[:4])


def _megabytes(folder: CollectionFolder) -> float:
    return sum(path.stat().st_size for path in folder.index.iterdir()) / 1e6

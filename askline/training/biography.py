"""The labelled pages from which the biography classifiers and the choice of clauses learn."""

from pathlib import Path

from askline.output.terminal import tell
from services.biography_classification.training.labelled import LabelledPage
from services.indexer.formats.files import ReadOptions
from services.indexer.formats.rows import read_models


def read_pages(
    data: Path | None, own: Path | None, read_options: ReadOptions
) -> list[LabelledPage]:
    public = labelled_pages(data / "biographies/train.jsonl") if data else []
    if data and (newspapers := data / "biographies/newspapers.jsonl").is_file():
        public += labelled_pages(newspapers)
    return public + (labelled_pages(own, read_options) if own else [])


def labelled_pages(path: Path, read_options: ReadOptions | None = None) -> list[LabelledPage]:
    return read_models(path, LabelledPage, "text", read_options or ReadOptions(), tell)

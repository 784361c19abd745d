import io
import os
import signal
import time

import pypdfium2 as pdfium
import pytest

from benchmarks.saved import pdf
from services.indexer.formats import isolation
from services.indexer.formats.files import FileError
from services.indexer.formats.pdf import reader, scans
from tests.files import read
from tests.services.indexer.formats.pdf.printing import (
    SENTENCES,
    Sheet,
    pages,
    stored,
    texts,
)


def test_answers_cite_the_page_after_a_blank_one(library):
    lines = ["The pier opened in 1901."], [], ["The mill was built long ago by Edith Cal-", "low."]
    ask = library(stored(pdf(*lines, header="Holm"))[0], annotated=True)
    for question, text, page in (
        ("When did the pier open?", "1901", 1),
        ("Who built the mill?", "Edith Callow", 3),
    ):
        answer = ask(question).answers[0]
        assert (answer.text, answer.evidence[0].page) == (text, page)


@pytest.mark.parametrize("angle", [0, 90, 180, 270])
@pytest.mark.parametrize("is_text_turned", [False, True])
def test_landscape_and_rotated_pages_read_as_upright_ones(angle, is_text_turned):
    sheet = Sheet("landscape")
    with sheet.rotation(angle * is_text_turned, 420, 297):
        sheet.put(250, 250, SENTENCES[5])
        sheet.put_rows(300, [["Boat", "Length"], ["Tern", "9 m"]], xs=(250, 400))
    document = pdfium.PdfDocument(bytes(sheet.output()))
    document[0].set_rotation(angle)
    document.save(saved := io.BytesIO())
    assert pages(saved.getvalue()) == [[SENTENCES[5], "Boat: Tern; Length: 9 m"]]


@pytest.mark.parametrize(
    ("title", "kept"), [("Harbour guide", "Harbour guide"), ("Microsoft Word - draft3.doc", "a")]
)
def test_the_files_own_title_is_used_unless_a_program_made_it_up(title, kept):
    sheet = Sheet()
    sheet.set_title(title)
    sheet.put(60, 200, SENTENCES[0])
    assert stored(sheet)[0].title == kept


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pdf([]), "no text layer"),
        (lambda: pdf(["Secret."], password="x"), "encrypted"),
        (lambda: pdf(["Cut."])[:200], "damaged"),
        (lambda: pdf(*[["A."]] * 11), "11 pages, and the limit is 10"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(make, cause, monkeypatch):
    monkeypatch.setattr(scans, "MAX_PAGES", 10)
    with pytest.raises(FileError, match=cause):
        read("a.pdf", make())


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (lambda *_: os.kill(os.getpid(), signal.SIGKILL), "damaged"),
        (lambda *_: bytes(2 * isolation.MEMORY_BYTES), "needs over 2,000 MB"),
        (lambda *_: time.sleep(30), "a page takes over"),
    ],
    ids=["crash", "memory", "hang"],
)
def test_a_fault_in_the_parser_costs_one_file(fault, cause, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(reader, "read_words", fault)
        patch.setattr(scans, "PAGE_SECONDS", 1)
        with pytest.raises(FileError, match=cause):
            read("a.pdf", pdf(["A."]))
    assert texts(pdf(["The next file."])) == ["The next file."]

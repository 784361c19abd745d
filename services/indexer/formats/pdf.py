"""PDFs, read by PDFium in a child process, which is all that a malformed file can bring down."""

import json
import os
import re
import resource
import signal
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path
from typing import Any, NoReturn

import pypdfium2 as pdfium
from pypdfium2 import raw

from services.indexer.formats.files import Content, File
from services.indexer.formats.pdf_layout import Line, page_texts

MAX_PDF_BYTES = 500_000_000
MAX_PAGES = 10_000
PAGE_SECONDS = 20
MEMORY_BYTES = 1_000_000_000

# PDFium puts one of these two for a hyphen that ends a line, and leaves the line end out.
_LINE = re.compile(r"[^\r\n\x02\ufffe]+[\x02\ufffe]?")
_UNMAPPED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ue000-\uf8ff\ufffd\uffff]")


def read_pdf(file: File) -> Content:
    """Every page, even a blank one, ends in a form feed."""
    file.require_size(MAX_PDF_BYTES)
    found = _in_a_child(file.rewound().read())
    if "refusal" in found:
        raise file.error(found["refusal"])
    if not found["text"].strip():
        raise file.error("it has no text layer (a scan?). Run OCR on it, then ingest it again.")
    if scanned := found["scanned"]:
        listed = ", ".join(map(str, scanned[:20])) + ", ..." * (len(scanned) > 20)
        file.note(f"these pages are pictures with no text layer (scans?): {listed}.")
    return Content(found["title"], found["text"])


def _in_a_child(content: bytes) -> dict[str, Any]:
    source, sink = os.pipe()
    if not (child := os.fork()):
        _work(content, sink)
    os.close(sink)
    with os.fdopen(source, "rb") as pipe:
        reply = pipe.read()
    if not (status := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])):
        return dict(json.loads(reply))
    if status == -signal.SIGALRM:
        return {"refusal": f"a page takes over {PAGE_SECONDS} seconds to read, the limit."}
    return {"refusal": f"it is damaged, or needs over {MEMORY_BYTES / 1e6:,.0f} MB to read."}


def _work(content: bytes, sink: int) -> NoReturn:
    status = 1
    try:
        # Only Linux says how much is mapped already.
        with suppress(OSError, ValueError):
            mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (mapped + MEMORY_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        with os.fdopen(sink, "w") as pipe:
            json.dump(_extract(content), pipe)
        status = 0
    finally:
        os._exit(status)


def _extract(content: bytes) -> dict[str, Any]:
    signal.alarm(PAGE_SECONDS)
    try:
        document = pdfium.PdfDocument(content)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            return {"refusal": "it is encrypted. Save a copy without the password."}
        return {"refusal": "it is damaged, or is not really a PDF."}
    if len(document) > MAX_PAGES:
        return {"refusal": f"it has {len(document):,} pages, and the limit is {MAX_PAGES:,}."}
    pages, scanned, unmapped = [], [], 0
    for number in range(1, len(document) + 1):
        signal.alarm(PAGE_SECONDS)
        try:
            with closing(document[number - 1]) as page, closing(page.get_textpage()) as layer:
                text = layer.get_text_range(errors="replace")
                unmapped += len(_UNMAPPED.findall(text))
                pages.append(list(_lines(page, layer, text)))
                if not pages[-1] and any(page.get_objects([raw.FPDF_PAGEOBJ_IMAGE])):
                    scanned.append(number)
        except pdfium.PdfiumError:
            return {"refusal": f"page {number} is damaged."}
    signal.alarm(0)
    text = "".join(page_texts(pages))
    if unmapped > len(text):
        return {"refusal": "its fonts do not say which letters they show. Run OCR on it."}
    title = " ".join(document.get_metadata_value("Title").split())[:300]
    # Programs put such things as "Microsoft Word - draft3.doc" there.
    is_stray = re.search(r"\.\w{3,4}$|^untitled|^\(?anonymous", title, re.IGNORECASE)
    return {"title": "" if is_stray else title, "text": text, "scanned": scanned}


def _lines(page: Any, layer: Any, text: str) -> Iterator[Line]:
    _, bottom, _, top = page.get_bbox()
    # PDFium counts in UTF-16, where a character beyond the first plane takes two.
    shift = 0
    for match in _LINE.finditer(text):
        begins = match.start() + shift
        shift += len(match[0].encode("utf-16-le")) // 2 - len(match[0])
        first = begins + len(match[0]) - len(match[0].lstrip())
        last = match.start() + shift + len(match[0].rstrip()) - 1
        shown = re.sub(r"[\x02\ufffe\xad]$", "-", match[0].strip())
        if words := _UNMAPPED.sub(" ", shown).split():
            (left, low, _, high), (_, _, right, _) = (_box(layer, at) for at in (first, last))
            height = max(top - bottom, 1)
            yield Line(" ".join(words), left, right, (top - low) / height, (high - low) / height)


def _box(layer: Any, at: int) -> tuple[float, ...]:
    character = raw.FPDFText_GetCharIndexFromTextIndex(layer, at)
    return tuple(layer.get_charbox(min(max(character, 0), layer.count_chars() - 1), loose=True))

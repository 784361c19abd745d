"""Word, OpenDocument text, RTF and presentations, as text and blocks."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

import anydoc
import numpy as np

from services.indexer.formats.composing import compose
from services.indexer.formats.files import Content, File
from services.indexer.formats.isolation import FILE_SECONDS, allow, isolated
from services.indexer.formats.office import probes, slides
from services.indexer.formats.office.charts import prepare_charts
from services.indexer.formats.office.doc import prepare_doc
from services.indexer.formats.office.docx import prepare_docx
from services.indexer.formats.office.odt import prepare_odt
from services.indexer.formats.office.packages import Parts, packed, unpacked
from services.indexer.formats.office.rtf import prepare_rtf
from services.indexer.formats.office.runs import HIDDEN, LOWERED, RAISED, Runs
from services.indexer.formats.office.walk import document_pieces
from services.indexer.formats.opening import ENCRYPTED, is_compound, is_zipped
from services.indexer.formats.pieces import Piece
from services.indexer.formats.ticks import TICKED

MAX_OFFICE_BYTES = 500_000_000
SECONDS_PER_UNPACKED_MB = 2
MAX_BOLD_HEADING_CHARACTERS = 80
# Below all the headings that have a style.
BOLD_HEADING_LEVEL = 9

# The one part of a file that is no archive.
_WHOLE = ""
_PROBES = {RAISED: probes.RAISED, LOWERED: probes.LOWERED, HIDDEN: probes.HIDDEN}
_PRESENTATIONS = ("pptx", "odp", "ppt")


def read_office(file: File) -> Content:
    """The content says which format it is, since such files are often renamed."""
    file.require_size(MAX_OFFICE_BYTES)
    return isolated(file, _read, "it takes too long to read for its size. Split it.")


def _read(file: File) -> Content:
    parts = unpacked(file) if is_zipped(file) else {_WHOLE: file.rewound().read()}
    allow(FILE_SECONDS + SECONDS_PER_UNPACKED_MB * sum(map(len, parts.values())) / 1e6)
    kind = anydoc.format_from_bytes(_as_bytes(parts))
    if kind is None and is_compound(file) and file.kind.endswith("x"):
        raise file.error(ENCRYPTED)
    if kind not in (*probes.RAISED, "ppt"):
        raise file.error(f"it is damaged, or is not really a {file.kind} file.")
    _prepare(file, kind, parts)
    document = _parse(file, kind, parts)
    pieces = document_pieces(document, runs := Runs())
    if 1 in runs.struck:
        file.note_struck()
    if any(looks := _looks(file, kind, parts, runs)):
        pieces = document_pieces(document, Runs(looks))
    if kind in ("pptx", "odp"):
        pieces = slides.as_pages(pieces)
    if not any(p.words or p.cells for p in pieces) and any(_is_picture(name) for name in parts):
        raise file.error("it has pictures and no text (a scan?). Export it as PDF to have it read.")
    if kind not in _PRESENTATIONS:
        pieces = _with_bold_headings(pieces)
    return compose(_title(pieces, kind in _PRESENTATIONS), pieces)


def _prepare(file: File, kind: anydoc.Format, parts: Parts) -> None:
    prepare_charts(parts)
    match kind:
        case "docx":
            prepare_docx(file, parts)
        case "odt":
            prepare_odt(parts)
        case "rtf":
            parts[_WHOLE] = prepare_rtf(file, parts[_WHOLE])
        case "doc":
            parts[_WHOLE] = prepare_doc(file, parts[_WHOLE])
        case "pptx":
            slides.prepare_pptx(file, parts)
        case "odp":
            slides.prepare_odp(file, parts)
        case _:
            file.note(
                "its slides cannot be cited, and raised or struck-out text is read as plain text. "
                "Save it as .pptx."
            )
    if kind in ("odt", "odp") and b":object " in parts["content.xml"]:
        file.note("its charts, formulas and other embedded objects were left out.")


def _parse(file: File, kind: anydoc.Format, parts: Parts) -> anydoc.Document:
    try:
        return anydoc.to_document(_as_bytes(parts), kind)
    except anydoc.EncryptedError:
        raise file.error(ENCRYPTED) from None
    except anydoc.ResourceLimitError as error:
        raise file.error(f"it is over a limit of its parser ({error.limit}). Split it.") from None
    except anydoc.UnsupportedError:
        raise file.error("it is in too old a format. Save it in a newer one.") from None


def _looks(file: File, kind: anydoc.Format, parts: Parts, runs: Runs) -> bytes:
    """Whether each character of the runs is plain, raised, lowered or hidden."""
    looks = np.zeros(len(runs.struck), np.uint8)
    for look, by_kind in _PROBES.items():
        changes = by_kind.get(kind, ())
        if not any(probes.is_needed(changes, part) for part in parts.values()):
            continue
        changed = {name: probes.probe(changes, part) for name, part in parts.items()}
        probed = Runs()
        with suppress(anydoc.ConvertError):
            document_pieces(anydoc.to_document(_as_bytes(changed), kind), probed)
        if "".join(probed.texts) != "".join(runs.texts):
            file.note(
                "its raised or hidden text could not be told from the rest. Check its figures."
            )
            continue
        found = np.frombuffer(probed.struck, np.uint8) > np.frombuffer(runs.struck, np.uint8)
        looks[found] = look
        if look == HIDDEN and found.any():
            file.note("text that is hidden, or struck out twice, was left out.")
    return looks.tobytes()


def _as_bytes(parts: Parts) -> bytes:
    return parts[_WHOLE] if _WHOLE in parts else packed(parts)


def _is_picture(name: str) -> bool:
    return "/media/" in name or name.startswith("Pictures/")


def _with_bold_headings(pieces: list[Piece]) -> list[Piece]:
    """Many writers make a heading by setting a short line in bold."""
    return [
        Piece("heading", piece.mark + piece.words, BOLD_HEADING_LEVEL)
        if _is_bold_heading(piece, following)
        else piece
        for piece, following in pairwise(pieces)
    ] + pieces[-1:]


def _is_bold_heading(piece: Piece, following: Piece) -> bool:
    if not piece.is_bold or piece.mark == "- " or len(piece.words) > MAX_BOLD_HEADING_CHARACTERS:
        return False
    says_something = piece.words[-1] in ".:?!,;" or ": " in piece.words or TICKED in piece.words
    heads_nothing = following.is_bold or following.kind == "heading"
    is_one_of_a_list = bool(piece.mark and following.mark) and following.indent <= piece.indent
    return not (says_something or heads_nothing or is_one_of_a_list)


def _title(pieces: Sequence[Piece], is_presentation: bool) -> str:
    """The first heading of the top level, if the document opens with it and it is no clause."""
    for piece in pieces[:3]:
        if piece.kind == "heading" and piece.words != "Slide 1":
            is_top = piece.level == 1 and not piece.words.startswith(("1. ", "1 "))
            return piece.words if is_top or piece is pieces[0] or is_presentation else ""
    return ""

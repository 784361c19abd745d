"""What was filled in or marked on a page: form fields, typed notes, ticks and strike-outs."""

import ctypes
from collections.abc import Iterator
from typing import Any, NamedTuple

from pypdfium2 import raw

from services.indexer.formats.pdf.frames import Frame
from services.indexer.formats.pdf.shapes import Box, Face, Phrase, Rule
from services.indexer.formats.pdf.words import cleaned

MAX_ANNOTATIONS = 5000
MAX_LABEL_WORDS = 12

_BOXES = (raw.FPDF_FORMFIELD_CHECKBOX, raw.FPDF_FORMFIELD_RADIOBUTTON)
_CHOICES = (raw.FPDF_FORMFIELD_COMBOBOX, raw.FPDF_FORMFIELD_LISTBOX)
_SIZE = 10.0


class Entry(NamedTuple):
    """A field's value, and the description that the form has for the field."""

    box: Box
    text: str
    description: str = ""


class Markings(NamedTuple):
    """`boxes` are the check boxes, each with whether it is ticked."""

    entries: list[Entry]
    boxes: list[tuple[Box, bool]]
    strikes: list[Rule]


def read_markings(page: Any, form: Any, frame: Frame) -> Markings:
    found = Markings([], [], [])
    for number in range(min(raw.FPDFPage_GetAnnotCount(page), MAX_ANNOTATIONS)):
        annotation = raw.FPDFPage_GetAnnot(page, number)
        kind = raw.FPDFAnnot_GetSubtype(annotation)
        is_hidden = raw.FPDFAnnot_GetFlags(annotation) & raw.FPDF_ANNOT_FLAG_HIDDEN
        if kind != raw.FPDF_ANNOT_LINK and not is_hidden:
            raw.FPDFAnnot_GetRect(annotation, rect := raw.FS_RECTF())
            box = frame.box(rect.left, rect.bottom, rect.right, rect.top)
            if kind == raw.FPDF_ANNOT_STRIKEOUT:
                found.strikes.extend(_strikes(annotation, box, frame))
            elif kind == raw.FPDF_ANNOT_FREETEXT:
                found.entries.append(Entry(box, _stored(annotation, b"Contents")))
            elif kind == raw.FPDF_ANNOT_WIDGET:
                _add_field(found, annotation, form, box)
        raw.FPDFPage_CloseAnnot(annotation)
    return found


def with_entries(phrases: list[Phrase], entries: list[Entry]) -> list[Phrase]:
    """Each value on the line of the label to its left, or else joined to the label above it."""
    placed = list(phrases)
    for box, text, description in entries:
        if not text:
            continue
        beside = [p for p in placed if box.top - 2 < p.base - p.face.size / 3 < box.bottom + 2]
        if any(p.text == text and box.left - 2 < p.left < box.right for p in beside):
            continue
        before = max((p for p in beside if p.left < box.left), key=lambda p: p.left, default=None)
        above = None if _heads_column(box, entries, phrases) else _label_above(phrases, box)
        if above and (before is None or before.order < 0) and ": " not in above.text:
            above.text = f"{above.text.rstrip(':')}: {text}"
            continue
        if before and before.order >= 0 and _is_label(before, box, beside, entries):
            before.text = f"{before.text.rstrip(':')}: {text}"
            continue
        text = f"{description.rstrip(':')}: {text}" if description and not before else text
        base, face = (before.base, before.face) if before else (box.top + _SIZE, Face(_SIZE))
        right = min(box.right, box.left + len(text) * face.size / 2)
        placed.append(Phrase(text, box.left + 1, right, base, Face(face.size), -1))
    return placed


def _is_label(before: Phrase, box: Box, beside: list[Phrase], entries: list[Entry]) -> bool:
    """Not so the heading of a row of several fields, nor the start of a sentence that goes on."""
    others = [p.left for p in beside if p.left > box.left]
    row = (e.box for e in entries if abs(e.box.top - box.top) < 3 and e.box.left > box.left)
    is_row = any(other.left < min(others, default=other.left + 1) for other in row)
    goes_on = any(p.left > box.left and p.text[0].islower() for p in beside)
    return len(before.text.split()) <= MAX_LABEL_WORDS and not (
        is_row or goes_on or ": " in before.text
    )


def _heads_column(box: Box, entries: list[Entry], phrases: list[Phrase]) -> bool:
    """Whether a field with no label of its own is right below, as in a table to be filled."""
    height = box.bottom - box.top
    return any(
        abs(other.left - box.left) < 3
        and -2 < other.top - box.bottom < height / 2
        and not any(box.bottom - 2 < p.base < other.top + 2 for p in phrases)
        for other, _, _ in entries
    )


def _label_above(phrases: list[Phrase], box: Box) -> Phrase | None:
    near = [
        phrase
        for phrase in phrases
        if -phrase.face.size < box.top - phrase.base < 1.5 * phrase.face.size
        and abs(phrase.left - box.left) < 2 * phrase.face.size
        and len(phrase.text.split()) <= MAX_LABEL_WORDS
    ]
    return max(near, key=lambda phrase: phrase.base, default=None)


def _add_field(found: Markings, widget: Any, form: Any, box: Box) -> None:
    kind = raw.FPDFAnnot_GetFormFieldType(form, widget) if form else -1
    if kind in _BOXES:
        found.boxes.append((box, bool(raw.FPDFAnnot_IsChecked(form, widget))))
    elif kind == -1:
        # The file has the field but no list of its fields, as after pages were copied.
        if state := _stored(widget, b"AS"):
            found.boxes.append((box, state != "Off"))
        else:
            found.entries.append(Entry(box, _stored(widget, b"V"), _stored(widget, b"TU")))
    elif kind == raw.FPDF_FORMFIELD_TEXTFIELD or kind in _CHOICES:
        options = range(raw.FPDFAnnot_GetOptionCount(form, widget) if kind in _CHOICES else 0)
        chosen = [n for n in options if raw.FPDFAnnot_IsOptionSelected(form, widget, n)]
        text = ", ".join(_text(raw.FPDFAnnot_GetOptionLabel, form, widget, n) for n in chosen)
        text = text or _text(raw.FPDFAnnot_GetFormFieldValue, form, widget)
        description = _text(raw.FPDFAnnot_GetFormFieldAlternateName, form, widget)
        found.entries.append(Entry(box, text, description))


def _strikes(annotation: Any, whole: Box, frame: Frame) -> Iterator[Rule]:
    boxes = []
    for number in range(raw.FPDFAnnot_CountAttachmentPoints(annotation)):
        raw.FPDFAnnot_GetAttachmentPoints(annotation, number, q := raw.FS_QUADPOINTSF())
        xs, ys = (q.x1, q.x2, q.x3, q.x4), (q.y1, q.y2, q.y3, q.y4)
        boxes.append(frame.box(min(xs), min(ys), max(xs), max(ys)))
    return (Rule((box.top + box.bottom) / 2, box.left, box.right) for box in boxes or [whole])


def _stored(annotation: Any, key: bytes) -> str:
    return _text(raw.FPDFAnnot_GetStringValue, annotation, key)


def _text(getter: Any, *arguments: Any) -> str:
    size = getter(*arguments, None, 0)
    buffer = ctypes.create_string_buffer(size)
    getter(*arguments, ctypes.cast(buffer, ctypes.POINTER(raw.FPDF_WCHAR)), size)
    return " ".join(cleaned(buffer.raw[:-2].decode("utf-16-le", errors="replace")).split())

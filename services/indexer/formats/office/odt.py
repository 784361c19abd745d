"""An OpenDocument text's XML, rewritten so that anydoc reads what its program shows."""

from typing import Any

from lxml import etree

from services.indexer.formats.office.packages import Parts, attribute, parse_xml, remove
from services.indexer.formats.office.symbols import as_drawn, is_symbol_font
from services.indexer.formats.ticks import box

_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_DRAWING = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_ITEMS = (f"{_TEXT}list-item", f"{_TEXT}list-header")

# The number that a list has reached at each level, from 1.
_Counts = dict[int, int]


def prepare_odt(parts: Parts) -> None:
    tree = parse_xml(parts["content.xml"])
    styles = [tree, *([parse_xml(parts["styles.xml"])] if parts.get("styles.xml") else [])]
    # Deleted text is kept here, with lists that must not be counted.
    etree.strip_elements(tree, f"{_TEXT}tracked-changes")
    _write_signs(tree)
    _fill_fields(tree)
    _mark_title(tree)
    _number_items(tree, styles)
    _move_text_boxes(tree)
    etree.strip_elements(tree, f"{_TEXT}ruby-text", with_tail=False)
    parts["content.xml"] = etree.tostring(tree)


def _write_signs(tree: Any) -> None:
    fonts = {
        attribute(look.getparent(), "name"): font
        for look in tree.iterfind("{*}automatic-styles/{*}style/{*}text-properties")
        if is_symbol_font(font := attribute(look, "font-name") or "")
    }
    for span in tree.iter(f"{_TEXT}span"):
        if own := fonts.get(span.get(f"{_TEXT}style-name")):
            span.text = as_drawn(span.text or "", own)


def _fill_fields(tree: Any) -> None:
    for field in tree.iter("{*}fieldmark", "{*}fieldmark-start"):
        kind = attribute(field, "type") or ""
        given = [(attribute(each, "name"), attribute(each, "value") or "") for each in field]
        if kind.endswith("FORMCHECKBOX"):
            field.tail = box(("Checkbox_Checked", "true") in given) + (field.tail or "")
        elif kind.endswith("FORMDROPDOWN"):
            entries = [value for name, value in given if name == "Dropdown_ListEntry"]
            chosen = int(dict(given).get("Dropdown_Selected") or 0)
            field.tail = "".join(entries[chosen : chosen + 1]) + (field.tail or "")
    controls = {attribute(found, "id"): found for found in tree.iter("{*}checkbox", "{*}radio")}
    for shape in tree.iter("{*}control"):
        if (control := controls.get(attribute(shape, "control"))) is not None:
            state = attribute(control, "current-state") or attribute(control, "current-selected")
            label = attribute(control, "label") or ""
            shape.tail = f" {box(state in ('checked', 'true'))} {label} {shape.tail or ''}"
    for control in list(tree.iter("{*}content-control")):
        if attribute(control, "showing-place-holder") == "true":
            remove(control)


def _mark_title(tree: Any) -> None:
    styles = tree.iterfind("{*}automatic-styles/{*}style")
    names = {attribute(s, "name") for s in styles if attribute(s, "parent-style-name") == "Title"}
    for paragraph in tree.iterfind("{*}body/{*}text/{*}p"):
        if paragraph.get(f"{_TEXT}style-name", "") in names | {"Title"}:
            paragraph.tag = f"{_TEXT}h"
            paragraph.set(f"{_TEXT}outline-level", "1")
            paragraph.set(f"{_TEXT}is-list-header", "true")
            return


def _number_items(tree: Any, styles: list[Any]) -> None:
    """Gives each item its number, as anydoc loses count where a list goes on at an inner level."""
    starts = {
        (attribute(style, "name"), int(attribute(level, "level") or 1)): int(start)
        for part in styles
        for style in part.iter(f"{_TEXT}list-style")
        for level in style.iterfind(f"{_TEXT}list-level-style-number")
        if (start := attribute(level, "start-value"))
    }

    def count(listed: Any, style: str | None, level: int, counts: _Counts) -> None:
        for item in listed.iterchildren(*_ITEMS):
            only_wraps = len(item) > 0 and item[0].tag == f"{_TEXT}list"
            if item.tag == _ITEMS[0]:
                if own := item.get(f"{_TEXT}start-value"):
                    counts[level] = int(own)
                elif level not in counts:
                    counts[level] = starts.get((style, level), 1)
                elif not only_wraps:
                    counts[level] += 1
                item.set(f"{_TEXT}start-value", str(counts[level]))
                for deeper in [at for at in counts if at > level and not only_wraps]:
                    del counts[deeper]
            for inner in item.iterchildren(f"{_TEXT}list"):
                count(inner, style, level + 1, counts)

    by_id: dict[str | None, _Counts] = {}
    by_style: dict[str | None, _Counts] = {}
    for listed in tree.iter(f"{_TEXT}list"):
        if listed.getparent().tag in _ITEMS:
            continue
        style, counts = attribute(listed, "style-name"), {}
        if earlier := attribute(listed, "continue-list"):
            counts = by_id.get(earlier, {})
        elif attribute(listed, "continue-numbering") == "true":
            counts = by_style.get(style, {})
        by_id[attribute(listed, "id")] = by_style[style] = counts
        count(listed, style, 1, counts)


def _move_text_boxes(tree: Any) -> None:
    """A shape's paragraphs follow the one that anchors it, or their words would run together."""
    shapes = (f"{_DRAWING}{name}" for name in ("text-box", "custom-shape", "rect", "ellipse"))
    for shape in reversed(list(tree.iter(*shapes))):
        anchor = next(shape.iterancestors(*_PARAGRAPHS), shape)
        for block in reversed(list(shape.iterchildren(*_PARAGRAPHS, "{*}list", "{*}table"))):
            if anchor is not shape or shape.tag != f"{_DRAWING}text-box":
                anchor.addnext(block)

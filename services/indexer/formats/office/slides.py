"""Marking where each slide begins, since anydoc gives a presentation as one run of blocks."""

import copy
import re

from lxml import etree

from services.indexer.formats.files import File
from services.indexer.formats.office.packages import Parts, parse_xml, path_from
from services.indexer.formats.pieces import PAGE_END, Piece

_HIDDEN = "its hidden slides were read too."
_MARK = "\ufdd2"
_MARKED = re.compile(rf"{_MARK}(\d+)")
_PRESENTATION = "ppt/presentation.xml"
_SHAPE = """<p:sp xmlns:p="{p}" xmlns:a="{a}"><p:nvSpPr><p:cNvPr id="0" name=""/><p:cNvSpPr/>
<p:nvPr><p:ph type="title"/></p:nvPr></p:nvSpPr><p:spPr/>
<p:txBody><a:bodyPr/><a:p><a:r><a:t>{words}</a:t></a:r></a:p></p:txBody></p:sp>"""
_ODF = "urn:oasis:names:tc:opendocument:xmlns:{}:1.0"
_FRAME = f"""<d:frame xmlns:d="{_ODF.format("drawing")}" xmlns:t="{_ODF.format("text")}"
xmlns:p="{_ODF.format("presentation")}" p:class="title"><d:text-box><t:p/></d:text-box></d:frame>"""


def prepare_pptx(file: File, parts: Parts) -> None:
    links = parse_xml(parts["ppt/_rels/presentation.xml.rels"])
    targets = {link.get("Id"): path_from(_PRESENTATION, link.get("Target", "")) for link in links}
    listed = parse_xml(parts[_PRESENTATION]).iterfind("{*}sldIdLst/{*}sldId")
    for number, entry in enumerate(listed, 1):
        name = targets[next(value for key, value in entry.attrib.items() if key.endswith("}id"))]
        slide = parse_xml(parts[name])
        if slide.get("show") in ("0", "false"):
            file.note(_HIDDEN)
        own = etree.QName(slide).namespace
        drawing = own.replace("presentationml", "drawingml")
        shapes = slide.find("{*}cSld/{*}spTree")
        # A slide's title may have been drawn last, and heads it all the same.
        titles = [
            shape
            for shape in shapes.iterfind("{*}sp")
            if any(found.get("type") in ("title", "ctrTitle") for found in shape.iter("{*}ph"))
        ]
        mark = parse_xml(_SHAPE.format(p=own, a=drawing, words=f"{_MARK}{number}").encode())
        shapes[:0] = [mark, *titles]
        parts[name] = etree.tostring(slide)


def prepare_odp(file: File, parts: Parts) -> None:
    if b'presentation:visibility="hidden"' in parts["content.xml"]:
        file.note(_HIDDEN)
    content, frame = parse_xml(parts["content.xml"]), parse_xml(_FRAME.encode())
    for number, slide in enumerate(content.iterfind("{*}body/{*}presentation/{*}page"), 1):
        slide.insert(0, mark := copy.deepcopy(frame))
        mark[0][0].text = f"{_MARK}{number}"
    # Such a field holds a stand-in, "<number>".
    etree.strip_elements(content, "{*}page-number", with_tail=False)
    parts["content.xml"] = etree.tostring(content)


def as_pages(pieces: list[Piece]) -> list[Piece]:
    """Each slide is a page. One without a title gets its number, or it would be under another."""
    paged: list[Piece] = []
    page, untitled = 1, None
    for piece in pieces:
        if mark := _MARKED.fullmatch(piece.words):
            paged += [PAGE_END] * (int(mark[1]) - page)
            page = int(mark[1])
            untitled = Piece("heading", f"Slide {page}", 2)
            continue
        if untitled and piece.kind != "heading":
            paged.append(untitled)
        paged.append(piece)
        untitled = None
    return [*paged, PAGE_END]

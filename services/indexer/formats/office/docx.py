"""A .docx file's XML, rewritten so that anydoc reads what Word shows with changes accepted."""

import re
from typing import Any

from lxml import etree

from services.indexer.formats.files import File
from services.indexer.formats.office.packages import Parts, attribute, parse_xml, remove
from services.indexer.formats.office.symbols import as_drawn, is_symbol_font
from services.indexer.formats.ticks import box

# In half points. Text is moved by less than this only to line it up.
MIN_RAISE = 4
# anydoc refuses a part of over 2 million nodes, so from this many tags on, runs are joined.
MANY_TAGS = 1_000_000

_OFF = ("0", "false", "off")
_CODE_STYLE = re.compile("code|preformatted", re.IGNORECASE)
_UNREAD = """rFonts color sz szCs bCs iCs lang noProof kern spacing jc ind shd highlight u tabs
    proofErr lastRenderedPageBreak widowControl keepNext keepLines contextualSpacing snapToGrid
    autoSpaceDE autoSpaceDN adjustRightInd tcW tcBorders tcMar vAlign noWrap trHeight cnfStyle
    ligatures rPrChange pPrChange rt""".split()
# Most of a long file is formatting, which is cheaper to cut out before it is parsed.
_PLAINLY_UNREAD = re.compile(
    rb"<w:(?:%b)(?: (?![^<>]*(?:Symbol|Wingdings))[^<>]*)?/>" % "|".join(_UNREAD).encode()
)


def prepare_docx(file: File, parts: Parts) -> None:
    for name, content in parts.items():
        is_text = b":p>" in content or b"</p>" in content
        if not (is_text and name.startswith("word/") and name.count("/") == 1):
            continue
        tree = parse_xml(content := _PLAINLY_UNREAD.sub(b"", content))
        namespace = f"{{{etree.QName(tree).namespace}}}"
        _accept_deletions(tree)
        _fill_fields(tree)
        _unwrap_controls(tree)
        _write_signs(tree)
        _settle_marks(tree, namespace)
        _unstyle_marked_code(tree)
        _move_text_boxes(tree)
        if tree.find(".//{*}altChunk") is not None:
            file.note("a file that is embedded in it was left out. Save it again in Word.")
        etree.strip_elements(tree, *(namespace + tag for tag in _UNREAD), with_tail=False)
        if content.count(b"<") > MANY_TAGS:
            _join_runs(tree, namespace)
        parts[name] = etree.tostring(tree)


def _accept_deletions(tree: Any) -> None:
    """anydoc drops deleted words, but keeps their rows and counts their paragraphs in a list."""
    for mark in list(tree.iter("{*}del", "{*}moveFrom", "{*}cellDel")):
        parent = mark.getparent()
        if _tag(parent) == "trPr":
            remove(parent.getparent())
        elif _tag(mark) == "cellDel":
            etree.strip_elements(parent.getparent(), "{*}r")
        elif _tag(parent) != "rPr":
            remove(mark)
    for paragraph in tree.iter("{*}p"):
        marks = paragraph.find("{*}pPr/{*}rPr")
        is_deleted = marks is not None and any(_tag(m) in ("del", "moveFrom") for m in marks)
        if is_deleted and paragraph.find(".//{*}t") is None:
            remove(marks.getparent())


def _fill_fields(tree: Any) -> None:
    """The older kind of form field keeps its state apart from the text."""
    for field in list(tree.iter("{*}checkBox", "{*}ddList")):
        if (start := next(field.iterancestors("{*}fldChar"), None)) is None:
            continue
        given = {_tag(child): attribute(child, "val") for child in field}
        if _tag(field) == "checkBox":
            shown = box(given.get("checked", given.get("default", "0")) not in _OFF)
        else:
            entries = [attribute(entry, "val") or "" for entry in field.iterfind("{*}listEntry")]
            chosen = int(given.get("result") or given.get("default") or 0)
            shown = "".join(entries[chosen : chosen + 1])
        start.addprevious(_text(start, shown))


def _unwrap_controls(tree: Any) -> None:
    """A content control may wrap rows and cells. One that is not filled in shows only a prompt."""
    for control in list(tree.iter("{*}sdt")):
        prompt = control.find("{*}sdtPr/{*}showingPlcHdr")
        if prompt is not None and attribute(prompt, "val") not in _OFF:
            etree.strip_elements(control, "{*}t")
    for wrapper in list(tree.iter("{*}sdt", "{*}customXml")):
        if _tag(wrapper.getparent()) in ("tbl", "tr"):
            content = wrapper.find("{*}sdtContent")
            for child in list(wrapper if content is None else content):
                wrapper.addprevious(child)
            remove(wrapper)


def _write_signs(tree: Any) -> None:
    for fonts in tree.iter("{*}rFonts"):
        if is_symbol_font(font := attribute(fonts, "ascii") or ""):
            for text in fonts.getparent().getparent().iterfind("{*}t"):
                text.text = as_drawn(text.text or "", font)
    for sign in list(tree.iter("{*}sym", "{*}noBreakHyphen", "{*}ruby")):
        if _tag(sign) == "sym":
            code = 0xF000 | int(attribute(sign, "char") or "20", 16) & 0xFF
            shown = as_drawn(chr(code), attribute(sign, "font") or "")
        elif _tag(sign) == "ruby":
            shown = "".join(text.text or "" for text in sign.iterfind("{*}rubyBase//{*}t"))
        else:
            shown = "-"
        sign.getparent().replace(sign, _text(sign, shown))


def _settle_marks(tree: Any, namespace: str) -> None:
    """Text that is raised by hand counts as superscript, and a note's own mark is no text."""
    for position in list(tree.iter(f"{namespace}position")):
        height = attribute(position, "val") or ""
        if height.isdecimal() and int(height) >= MIN_RAISE:
            position.tag = f"{namespace}vertAlign"
            position.set(f"{namespace}val", "superscript")
    for reference in list(tree.iter("{*}footnoteReference", "{*}endnoteReference")):
        run = reference.getparent()
        lines = (*run.iterfind("{*}rPr/{*}strike"), *run.iterfind("{*}rPr/{*}dstrike"))
        if attribute(reference, "customMarkFollows") not in (None, *_OFF):
            remove(next(reference.itersiblings("{*}t"), None))
        if any(attribute(line, "val") not in _OFF for line in lines):
            remove(reference)


def _unstyle_marked_code(tree: Any) -> None:
    """In a paragraph with a style for code, anydoc does not tell struck or raised text."""
    for style in list(tree.iter("{*}pStyle")):
        if _CODE_STYLE.search(attribute(style, "val") or ""):
            looks = style.getparent().getparent().iterfind(".//{*}rPr/*")
            if any(_tag(look) in ("strike", "dstrike", "vanish", "vertAlign") for look in looks):
                remove(style)


def _move_text_boxes(tree: Any) -> None:
    """To the end of the paragraph that anchors them, which they would otherwise cut in two."""
    for content in list(tree.iter("{*}txbxContent")):
        run = next(content.iterancestors("{*}r"), None)
        if run is not None and run.find("{*}t") is None and _tag(run.getparent()) == "p":
            run.getparent().append(run)


def _join_runs(tree: Any, namespace: str) -> None:
    """Word starts a new run at each edit, even where the type stays the same."""
    for properties in list(tree.iter(f"{namespace}rPr", f"{namespace}pPr")):
        if not len(properties):
            remove(properties)
    for paragraph in tree.iter(f"{namespace}p"):
        first, before = None, None
        for run in list(paragraph):
            is_words = run.tag == f"{namespace}r" and 0 < len(run) < 3 and _tag(run[-1]) == "t"
            is_plain = is_words and (len(run) == 1 or _tag(run[0]) == "rPr")
            looks = [(e.tag, e.values()) for part in run[:-1] for e in part] if is_plain else None
            if first is not None and looks == before and len(first.text or "") < 10_000:
                first.text = (first.text or "") + (run[-1].text or "")
                _keep_spaces(first)
                paragraph.remove(run)
            else:
                first, before = run[-1] if is_plain else None, looks


def _tag(element: Any) -> str:
    return "" if element is None else str(element.tag).rpartition("}")[2]


def _text(beside: Any, words: str) -> Any:
    element = beside.makeelement(f"{{{etree.QName(beside).namespace}}}t")
    element.text = words
    _keep_spaces(element)
    return element


def _keep_spaces(text: Any) -> None:
    text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")

"""What a page says by how it looks: struck and raised text, and the state of a form's controls."""

import re
from collections.abc import Iterator

from lxml import etree
from lxml.html import HtmlElement

from services.indexer.formats.html.elements import is_within, uses_class
from services.indexer.formats.raised import UP, raised
from services.indexer.formats.ticks import box
from shared.documents import markup

MAX_RAISED_CHARACTERS = 30

_STRUCK = re.compile(r"text-decoration(?:-line)?\s*:[^;}]*line-through", re.IGNORECASE)
_RAISED = re.compile(r"vertical-align\s*:\s*super", re.IGNORECASE)
_PLAIN_CLASS = re.compile(r"\s*(?:span|p|div|td|li)?\.([\w-]+)\s*")
_TYPED = ("text", "number", "date", "email", "tel", "time")


def apply_appearance(tree: HtmlElement) -> bool:
    """Rewrites the tree to say it in words. True if struck text was taken out."""
    sheet = " ".join(style.text or "" for style in tree.iter("style"))
    struck_classes = {"line-through", "text-decoration-line-through", *_classes(sheet, _STRUCK)}
    raised_classes = set(_classes(sheet, _RAISED))
    struck, above = list(tree.iter("del", "s", "strike")), list(tree.iter("sup"))
    styled = "@style or @class" if uses_class(tree, struck_classes | raised_classes) else "@style"
    for element in tree.xpath(f"//body/descendant::*[{styled}]"):
        style, classes = element.get("style", ""), element.get("class", "").split()
        if _STRUCK.search(style) or not struck_classes.isdisjoint(classes):
            struck.append(element)
        elif _RAISED.search(style) or not raised_classes.isdisjoint(classes):
            above.append(element)
    for element in above:
        _raise(element)
    for control in tree.iter("input"):
        _fill_in(control)
    had_words = any(element.text_content().strip() for element in struck)
    for element in struck:
        if element.tag in ("td", "th"):
            element.text, element[:] = "", []
        else:
            element.tag = markup.DROPPED
    etree.strip_elements(tree, markup.DROPPED, with_tail=False)
    return had_words


def _classes(sheet: str, declaration: re.Pattern[str]) -> Iterator[str]:
    """Those that the page's own style sheet gives this look, wherever they stand."""
    for rule in re.sub(r"/\*[^*]*+\*/", "", sheet).split("}"):
        selectors, _, body = rule.rpartition("{")
        if declaration.search(body):
            found = map(_PLAIN_CLASS.fullmatch, selectors.split(","))
            yield from (selector[1] for selector in found if selector)


def _raise(element: HtmlElement) -> None:
    words = element.text_content()
    if not words.strip() or len(words) > MAX_RAISED_CHARACTERS:
        return
    # Text may be raised twice over. If the outer element came first, this one has left the tree.
    if UP in words or not is_within(element, "html"):
        return
    links = [*element.iter("a"), *element.iterancestors("a")]
    is_link_to_note = any("#" in link.get("href", "") for link in links) and len(words) < 6
    # In a note itself, the mark comes first and links back.
    whole = element.getparent() if element.getparent().tag == "a" else element
    is_first = whole.getprevious() is None and not (whole.getparent().text or "").strip()
    is_mark = is_link_to_note and not is_first
    element.text, element[:] = "" if is_mark else raised(words), []


def _fill_in(control: HtmlElement) -> None:
    kind = control.get("type", "text").lower()
    if kind in ("checkbox", "radio"):
        # Elsewhere, such a control only switches tabs or opens a menu.
        if is_within(control, "form", "fieldset") or control.getparent().tag in (
            ("p", "li", "td", "label")
        ):
            control.text = f" {box('checked' in control.attrib)} "
    elif kind in _TYPED and (value := control.get("value")):
        control.text = f" {value} "

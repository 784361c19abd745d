"""The name by which a link reaches a heading or a term."""

from lxml.html import HtmlElement


class Anchors:
    """Remembers the named elements since the last text: a link to any of them leads to the next."""

    def __init__(self) -> None:
        self._seen: list[HtmlElement] = []

    def see(self, element: HtmlElement) -> None:
        if _name(element) and element.tag not in ("html", "body"):
            self._seen.append(element)

    def clear(self) -> None:
        self._seen.clear()

    def of(self, element: HtmlElement) -> str | None:
        """Its own, one inside it, that of the section that it opens, or one just before it."""
        around = set(element.iterancestors()) if self._seen else set()
        enclosing = [seen for seen in self._seen if seen in around]
        before = [seen for seen in self._seen if seen not in around]
        # Of <div id="content"><a name="fees"></a><h2>, the empty link is the better name.
        links = [seen for seen in before[-1:] if seen.tag == "a" and seen is self._seen[-1]]
        candidates = [*element.iter(), *links, *reversed(enclosing), *reversed(before)]
        # DocBook numbers the targets of its index anew in each edition.
        candidates.sort(key=lambda candidate: candidate.get("class") == "indexterm")
        return next(filter(None, map(_name, candidates)), None)


def _name(element: HtmlElement) -> str | None:
    name: str | None = element.get("id") or (element.get("name") if element.tag == "a" else None)
    return name

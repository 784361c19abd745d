"""reStructuredText, rendered by Docutils and then read as HTML.

Sphinx adds directives and roles that Docutils does not know. Their text is kept.
"""

import re
from collections import defaultdict
from typing import Any, ClassVar, cast

from docutils import nodes
from docutils.core import publish_doctree, publish_from_doctree
from docutils.parsers.rst import Directive, directives, roles
from docutils.parsers.rst.languages import en
from docutils.statemachine import StringList
from docutils.utils import new_document
from docutils.writers.html5_polyglot import Writer

from services.indexer.formats.composing import compose
from services.indexer.formats.decoding import read_text, tidy
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import html_pieces
from services.indexer.formats.isolation import isolated
from services.indexer.formats.opening import check_expansion

MAX_RST_BYTES = 10_000_000

_ERROR = 3
_NOT_INCLUDED = "the files that it includes are not read as part of it."
_SETTINGS = {
    "file_insertion_enabled": False,
    "raw_enabled": False,
    "report_level": 5,
    "halt_level": 5,
    "doctitle_xform": False,
    "initial_header_level": 1,
    "footnote_references": "superscript",
    "embed_stylesheet": False,
    "syntax_highlight": "none",
    "line_length_limit": 1_000_000,
    # No docutils.conf of the working folder may turn those back on.
    "_disable_config": True,
}
_DIRECTIVE = re.compile(r"^[ \t]*\.\. +([\w:.+-]+?)::(?!\S)", re.MULTILINE)
_ROLE = re.compile(r":([A-Za-z][\w:+-]{0,40}):`")
_OPTION = re.compile(r":[\w-]+:(?: |$)")
_OWN_ROLES = ("sup", "superscript", "sub", "subscript", "math")
_CODE = frozenset("code code-block sourcecode doctest testcode productionlist math".split())
_ELSEWHERE = frozenset(("include", "literalinclude"))
_UNSEEN = _ELSEWHERE | frozenset(
    """toctree index contents highlight module currentmodule testsetup testcleanup tabularcolumns
    sectionauthor moduleauthor raw meta""".split()
)
_OWN = frozenset(
    """table list-table csv-table image figure note tip hint warning caution important danger
    attention error admonition topic sidebar rubric parsed-literal role default-role""".split()
)
_SAYS = {
    "versionadded": "New in version",
    "versionchanged": "Changed in version",
    "deprecated": "Deprecated since version",
    "versionremoved": "Removed in version",
    "seealso": "See also:",
    "todo": "To do:",
    "availability": "Availability:",
    "impl-detail": "Implementation detail:",
}


def read_rst(file: File) -> Content:
    """In a child, also because Docutils keeps its directives and roles for the whole process."""
    file.require_size(MAX_RST_BYTES)
    return isolated(file, _read)


def _read(file: File) -> Content:
    source = tidy(read_text(file))
    used = {name.lower() for name in _DIRECTIVE.findall(source)}
    for name in used - _OWN:
        directives.register_directive(name, _AnyDirective)
    for name in {name.lower() for name in _ROLE.findall(source)}.difference(_OWN_ROLES):
        roles.register_local_role(name, _any_role)
    if used & _ELSEWHERE:
        file.note(_NOT_INCLUDED)
    for name in used & _OWN:
        _allow_any_option(name)
    tree = publish_doctree(source, settings_overrides=_SETTINGS)
    _keep_rejected(file, tree)
    writer: Any = Writer()
    publish_from_doctree(tree, writer=writer, settings_overrides=_SETTINGS)
    page = "".join(["<body>", *writer.docinfo, *writer.body])
    # A substitution may be made of others, and be used any number of times.
    check_expansion(file, len(page), file.size)
    return compose(*html_pieces(file, page))


def _allow_any_option(name: str) -> None:
    """Docutils drops a whole directive for an option that only Sphinx knows."""
    directive: Any = directives.directive(name, cast(Any, en), new_document(""))[0]
    known = directive.option_spec or {"name": directives.unchanged}
    directive.option_spec = defaultdict(lambda: directives.unchanged, known)


def _keep_rejected(file: File, tree: nodes.document) -> None:
    """Docutils puts markup that it rejects, such as a ragged table, in a message that is hidden."""
    for message in list(tree.findall(nodes.system_message)):
        sources = [part for part in message.children if isinstance(part, nodes.literal_block)]
        if "deactivated" in message.astext() or "disabled" in message.astext():
            file.note(_NOT_INCLUDED)
        elif sources and message["level"] >= _ERROR:
            file.note("some of its markup is faulty, and was kept as it is written.")
            message.parent.replace(message, sources)


class _AnyDirective(Directive):
    """Its first lines are a term, such as a function's signature, and the rest describes that."""

    has_content: ClassVar[bool] = True

    def run(self) -> list[nodes.Node]:
        name, lines = self.name.lower(), self.content
        if name in _UNSEEN:
            return []
        has_head = bool(self.block_text.partition("\n")[0].partition("::")[2].strip())
        end = next((n for n, line in enumerate(lines) if not line.strip()), len(lines))
        end *= has_head or bool(lines and _OPTION.match(lines[0]))
        head = [line.strip() for line in lines[:end] if not _OPTION.match(line.strip())]
        if name in _CODE:
            return [nodes.literal_block("", "\n".join(head * (name == "math") + list(lines[end:])))]
        body = nodes.definition()
        if name in _SAYS:
            self.state.nested_parse(StringList([_opening(name, head)]), 0, body)
        self.state.nested_parse(lines[end:], self.content_offset + end, body)
        if not head or name in _SAYS or name in ("only", "container"):
            return list(body.children)
        terms = [nodes.term("", line) for line in head]
        return [nodes.definition_list("", nodes.definition_list_item("", *terms, body))]


def _opening(name: str, head: list[str]) -> str:
    """A version is set off from the words after it, which may begin with a figure."""
    words = " ".join(head)
    if "version" in _SAYS[name]:
        words = words.replace(" ", ": ", 1)
    return f"{_SAYS[name]} {words}".strip()


def _any_role(name: str, _: str, text: str, *__: Any, **___: Any) -> tuple[list[Any], list[Any]]:
    """Sphinx shows `the words <a.target>` as its words, and `~a.b` as b."""
    words = re.sub(r"(?<=\S)\s*<[^<>]*>$", "", nodes.unescape(text)).removeprefix("!")
    words = words.rpartition(".")[2].lstrip("~") if words.startswith("~") else words
    return [nodes.Text(f"{name.upper()} " * (name in ("pep", "rfc")) + words)], []

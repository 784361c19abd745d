"""reStructuredText, rendered by Docutils and then read as HTML.

Sphinx adds directives and roles that Docutils does not know. Their text is kept.
"""

import re
from typing import Any, ClassVar

from docutils import nodes
from docutils.core import publish_parts
from docutils.parsers.rst import Directive, directives, roles
from docutils.statemachine import StringList
from docutils.writers.html5_polyglot import Writer

from services.indexer.formats.composing import compose
from services.indexer.formats.decoding import read_text, tidy
from services.indexer.formats.files import Content, File
from services.indexer.formats.html.reader import html_pieces
from services.indexer.formats.isolation import isolated

MAX_RST_BYTES = 10_000_000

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
    "seealso": "See also:",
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
        file.note("the files that it includes are not read as part of it.")
    parts = publish_parts(source, writer=Writer(), settings_overrides=_SETTINGS)
    return compose(*html_pieces(file, f"<body>{parts['docinfo']}{parts['body']}"))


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
            self.state.nested_parse(StringList([" ".join([_SAYS[name], *head])]), 0, body)
        self.state.nested_parse(lines[end:], self.content_offset + end, body)
        if not head or name in _SAYS or name in ("only", "container"):
            return list(body.children)
        terms = [nodes.term("", line) for line in head]
        return [nodes.definition_list("", nodes.definition_list_item("", *terms, body))]


def _any_role(name: str, _: str, text: str, *__: Any, **___: Any) -> tuple[list[Any], list[Any]]:
    """Sphinx shows `the words <a.target>` as its words, and `~a.b` as b."""
    words = re.sub(r"(?<=\S)\s*<[^<>]*>$", "", nodes.unescape(text)).removeprefix("!")
    words = words.rpartition(".")[2].lstrip("~") if words.startswith("~") else words
    return [nodes.Text(f"{name.upper()} " * (name in ("pep", "rfc")) + words)], []

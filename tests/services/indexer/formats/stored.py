"""What a reader stored, in forms that are easy to compare, and archives to feed it."""

import io
import zipfile

from tests.files import read

_ODF = ("office", "text", "style", "table", "form", "presentation")


def blocks_of(document):
    return [document.text[block.start : block.end] for block in document.blocks]


def lines(name, content, **options):
    """The text of each block of each document."""
    return [line for found in read(name, content, **options)[0] for line in blocks_of(found)]


def zipped(parts):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return saved.getvalue()


def open_document(kind, body, styles="", manifest=""):
    """`kind` is text, spreadsheet or presentation."""
    names = {prefix: prefix for prefix in _ODF} | {"draw": "drawing"}
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in names.items()
    )
    content = (
        f"<office:document-content {spaces}><office:automatic-styles>{styles}"
        f"</office:automatic-styles><office:body><office:{kind}>{body}</office:{kind}>"
        "</office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": f"application/vnd.oasis.opendocument.{kind}",
            "content.xml": content,
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
        }
    )


def text_style(name, properties, family="text"):
    return (
        f'<style:style style:name="{name}" style:family="{family}">'
        f"<style:text-properties {properties}/></style:style>"
    )

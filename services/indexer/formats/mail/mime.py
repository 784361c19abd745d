"""Messages in the Internet's format, as `.eml` files hold them."""

import base64
import codecs
import email
import email.errors
import email.headerregistry
import email.policy
import mimetypes
import re
from contextlib import suppress
from email.message import EmailMessage
from typing import Any, cast

from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import File, FileError
from services.indexer.formats.mail.message import Attachment, Message, enclosed_message

MAX_HEADER_CHARACTERS = 10_000

_HEADERS = ("Subject", "From", "To", "Cc", "Date")
_SIGNATURES = ("pkcs7-signature", "x-pkcs7-signature", "pgp-signature")
# Addresses and dates are only shown, and the library's parsers raise on malformed ones.
_REGISTRY = email.headerregistry.HeaderRegistry()
for _name in (*_HEADERS, "Bcc", "Reply-To", "Sender", "Message-ID"):
    _REGISTRY.map_to_type(_name, cast(Any, email.headerregistry.UnstructuredHeader))
POLICY = email.policy.default.clone(header_factory=_REGISTRY, refold_source="none")


def mime_message(file: File) -> Message:
    source = file.rewound().read().removeprefix(codecs.BOM_UTF8).lstrip()
    parsed = email.message_from_bytes(source, policy=POLICY)
    if not any(name in parsed for name in (*_HEADERS, "Content-Type")):
        raise file.error("it has no headers, so it is not really an e-mail.")
    headers = {name: _header(file, parsed, name) for name in _HEADERS}
    if any(isinstance(d, email.errors.CloseBoundaryNotFoundDefect) for d in parsed.defects):
        file.note("it seems to be cut short, so its end may be missing.")
    message = Message(headers, [], [])
    _take(file, parsed, message)
    return message


def _header(file: File, parsed: EmailMessage, name: str) -> str:
    raw = next((value for key, value in parsed.raw_items() if key.lower() == name.lower()), "")
    # Bytes that no charset accounts for arrive as lone surrogates.
    content = raw[:MAX_HEADER_CHARACTERS].encode(errors="surrogateescape")
    try:
        text = _decoded(file, content, None)
    except FileError:
        text = content.decode(errors="replace")
    return str(_REGISTRY(name, " ".join(text.split()))).encode(errors="replace").decode()


def _take(file: File, part: EmailMessage, message: Message) -> None:
    kind, name = part.get_content_type(), part.get_filename()
    inner = cast(list[EmailMessage], part.get_payload()) if part.is_multipart() else []
    if kind == "multipart/encrypted" or kind.endswith("pkcs7-mime"):
        raise file.error("it is encrypted, or sealed with S/MIME. Save a copy that is not.")
    if kind == "message/rfc822" and inner:
        message.attachments.append(_enclosed(file, part, inner[0]))
    elif kind == "multipart/alternative" and inner:
        # The richest comes last, and only it shows a table, or what is struck out.
        texts = [
            p for p in inner if p.is_multipart() or p.get_content_subtype() in ("plain", "html")
        ]
        _take(file, (texts or inner)[-1], message)
    elif part.is_multipart():
        for each in inner:
            _take(file, each, message)
    elif kind in ("text/plain", "text/html") and not (name or part.is_attachment()):
        message.bodies.append((_text(file, part), kind == "text/html"))
    elif part.get_content_subtype() not in _SIGNATURES and not _is_decoration(part):
        name = name or f"attachment{mimetypes.guess_extension(kind) or ''}"
        is_text = part.get_content_maintype() == "text" and part.get_content_charset()
        content = _bytes(part)
        if is_text and name.lower().endswith((".txt", ".csv", ".md")):
            with suppress(LookupError, ValueError):
                content = content.decode(str(part.get_content_charset())).encode()
        message.attachments.append(Attachment(name, content))


def _enclosed(file: File, part: EmailMessage, inner: EmailMessage) -> Attachment:
    content = inner.as_bytes()
    # The standard forbids this encoding of a message, and some programs use it all the same.
    if str(part.get("Content-Transfer-Encoding", "")).lower() == "base64" and not inner.keys():
        content = base64.b64decode(content + b"==")
    return enclosed_message(part.get_filename() or _header(file, inner, "Subject"), content)


def _is_decoration(part: EmailMessage) -> bool:
    """Such as the logo in a signature."""
    is_placed = "Content-ID" in part and not part.is_attachment()
    return part.get_content_maintype() == "image" and is_placed


def _text(file: File, part: EmailMessage) -> str:
    text = _decoded(file, _bytes(part), part.get_content_charset())
    # RFC 3676: a line that ends in a space goes on, and that space may be no part of the text.
    is_broken_in_words = str(part.get_param("delsp", "")).lower() == "yes"
    return re.sub(r"(?<!--) \r?\n(?:>+ ?)?", "", text) if is_broken_in_words else text


def _decoded(file: File, content: bytes, charset: str | None) -> str:
    if charset and charset not in ("us-ascii", "iso-8859-1"):
        with suppress(LookupError, ValueError):
            return content.decode(charset)
    # Mail programs often name no charset, or the wrong one.
    return read_text(file.part(".txt", content), "cp1252" if charset == "iso-8859-1" else None)


def _bytes(part: EmailMessage) -> bytes:
    return cast(bytes, part.get_payload(decode=True) or b"")

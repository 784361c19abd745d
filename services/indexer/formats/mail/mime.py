"""Messages in the Internet's format, as `.eml` files hold them."""

import codecs
import email
import email.policy
import io
import mimetypes
from contextlib import suppress
from email.message import EmailMessage
from typing import cast

from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import File
from services.indexer.formats.mail.message import Attachment, Message

_HEADERS = ("Subject", "From", "To", "Cc", "Date")
_SIGNATURES = ("pkcs7-signature", "x-pkcs7-signature", "pgp-signature")


def mime_message(file: File) -> Message:
    source = file.rewound().read().removeprefix(codecs.BOM_UTF8).lstrip()
    parsed = email.message_from_bytes(source, policy=email.policy.default)
    if not any(name in parsed for name in (*_HEADERS, "Content-Type")):
        raise file.error("it has no headers, so it is not really an e-mail.")
    headers = {name: str(parsed.get(name, "")) for name in _HEADERS}
    # Bytes that no charset accounts for arrive as lone surrogates.
    headers = {name: value.encode(errors="replace").decode() for name, value in headers.items()}
    message = Message(headers, [], [])
    _take(file, parsed, message)
    return message


def _take(file: File, part: EmailMessage, message: Message) -> None:
    kind, name = part.get_content_type(), part.get_filename()
    inner = cast(list[EmailMessage], part.get_payload()) if part.is_multipart() else []
    if kind == "multipart/encrypted" or kind.endswith("pkcs7-mime"):
        raise file.error("it is encrypted, or sealed with S/MIME. Save a copy that is not.")
    if kind == "message/rfc822" and inner:
        name = name or str(inner[0].get("Subject", "message"))
        name += "" if name.lower().endswith(".eml") else ".eml"
        message.attachments.append(Attachment(name, inner[0].as_bytes()))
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


def _is_decoration(part: EmailMessage) -> bool:
    """Such as the logo in a signature."""
    is_placed = "Content-ID" in part and not part.is_attachment()
    return part.get_content_maintype() == "image" and is_placed


def _text(file: File, part: EmailMessage) -> str:
    content, charset = _bytes(part), part.get_content_charset()
    if charset and charset not in ("us-ascii", "iso-8859-1"):
        with suppress(LookupError, ValueError):
            return content.decode(charset)
    # Mail programs often name no charset, or the wrong one.
    body = File(file.name, ".txt", io.BytesIO(content), len(content), file.read_options, file.notes)
    return read_text(body, "cp1252" if charset == "iso-8859-1" else None)


def _bytes(part: EmailMessage) -> bytes:
    return cast(bytes, part.get_payload(decode=True) or b"")

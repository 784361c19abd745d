"""Messages as Outlook saves them, in `.msg` files. The property numbers are from [MS-OXPROPS]."""

import struct
from datetime import UTC, datetime, timedelta
from email.message import EmailMessage
from email.utils import format_datetime
from typing import Any, cast

import olefile

from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import File
from services.indexer.formats.html.reader import html_source
from services.indexer.formats.mail.message import Attachment, Message, enclosed_message
from services.indexer.formats.mail.mime import POLICY
from services.indexer.formats.opening import is_compound

_SUBJECT, _SENDER, _ADDRESS, _TO, _CC = 0x0037, 0x0C1A, 0x0C1F, 0x0E04, 0x0E03
_BODY, _RICH_BODY, _HTML = 0x1000, 0x1009, 0x1013
_CONTENT, _SHORT_NAME, _NAME, _CONTENT_ID = 0x3701, 0x3704, 0x3707, 0x3712
_SENT = 0x00390040
_UNICODE, _CODE_PAGE, _BINARY = 0x001F, 0x001E, 0x0102
_ENCLOSED, _FIXED = "__substg1.0_3701000D", "__properties_version1.0"
_PICTURES = (".png", ".jpg", ".jpeg", ".gif")


class _Properties:
    """Those of the message, or of the attachment or enclosed message in `folder`."""

    def __init__(self, file: File, compound: "olefile.OleFileIO[str]", folder: Any) -> None:
        self.file, self._compound = file, compound
        self._entries = {entry.name: entry for entry in folder.kids}

    def folders(self, prefix: str) -> list["_Properties"]:
        found = (entry for name, entry in sorted(self._entries.items()) if name.startswith(prefix))
        return [_Properties(self.file, self._compound, entry) for entry in found]

    def stream(self, name: str) -> bytes:
        if (entry := self._entries.get(name)) is None:
            return b""
        # By its entry, since olefile finds a path by going through every name in each folder.
        return bytes(cast(Any, self._compound)._open(entry.isectStart, entry.size).read())

    def content(self, number: int, kind: int = _BINARY) -> bytes:
        return self.stream(f"__substg1.0_{number:04X}{kind:04X}")

    def text(self, number: int) -> str:
        if wide := self.content(number, _UNICODE):
            return wide.decode("utf-16-le", errors="replace").rstrip("\x00")
        return read_text(self.part(self.content(number, _CODE_PAGE)))

    def part(self, content: bytes) -> File:
        return self.file.part("", content.rstrip(b"\x00"))


def outlook_message(file: File) -> Message:
    if is_compound(file):
        with olefile.OleFileIO(file.rewound()) as compound:
            own = _Properties(file, compound, compound.root)
            if own.stream(_FIXED):
                return _message(own, header_bytes=32)
    raise file.error("it is damaged, or is not really a message from Outlook.")


def _message(own: _Properties, header_bytes: int) -> Message:
    # Exchange has addresses of its own, which mean nothing to a reader.
    sender = [own.text(_SENDER), address if "@" in (address := own.text(_ADDRESS)) else ""]
    headers = {
        "Subject": own.text(_SUBJECT),
        "From": " ".join(dict.fromkeys(sender)),
        "To": own.text(_TO),
        "Cc": own.text(_CC),
        "Date": _sent(own.stream(_FIXED)[header_bytes:]),
    }
    html = html_source(own.part(own.content(_HTML))) or own.text(_HTML)
    if not (body := html or own.text(_BODY)) and own.content(_RICH_BODY):
        own.file.note(
            "its text is only in Outlook's rich format, and was left out. Save it as .eml."
        )
    found = (_attachment(folder) for folder in own.folders("__attach"))
    return Message(headers, [(body, bool(html))], list(filter(None, found)))


def _attachment(attached: _Properties) -> Attachment | None:
    name = attached.text(_NAME) or attached.text(_SHORT_NAME)
    if enclosed := attached.folders(_ENCLOSED):
        message = _message(enclosed[0], header_bytes=24)
        return enclosed_message(message.headers["Subject"], _as_mime(message))
    if not (content := attached.content(_CONTENT)):
        attached.file.note("a link or an object that is attached was left out.")
        return None
    is_decoration = attached.text(_CONTENT_ID) and name.lower().endswith(_PICTURES)
    return None if is_decoration else Attachment(name or "attachment", content)


def _as_mime(message: Message) -> bytes:
    """An enclosed message is no file of its own, so it is handed on as an .eml file."""
    written = EmailMessage(POLICY)
    for name, value in message.headers.items():
        written[name] = " ".join(value.split())
    ((body, is_html),) = message.bodies
    written.set_content(body, "html" if is_html else "plain")
    for name, content in message.attachments:
        written.add_attachment(
            content, "application", "octet-stream", filename=" ".join(name.split())
        )
    return written.as_bytes()


def _sent(properties: bytes) -> str:
    """Each property has 16 bytes. Time counts from 1601, in tenths of a microsecond."""
    for tag, _, ticks in struct.iter_unpack("<IIQ", properties[: len(properties) // 16 * 16]):
        if tag == _SENT and 0 < ticks < 2**61:
            epoch = datetime(1601, 1, 1, tzinfo=UTC)
            return format_datetime(epoch + timedelta(microseconds=ticks // 10))
    return ""

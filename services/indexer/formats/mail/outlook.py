"""Messages as Outlook saves them, in `.msg` files. The property numbers are from [MS-OXPROPS]."""

import io
import struct
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import olefile

from services.indexer.formats.decoding import read_text
from services.indexer.formats.files import File
from services.indexer.formats.html.reader import html_source
from services.indexer.formats.mail.message import Attachment, Message
from services.indexer.formats.opening import is_compound

_SUBJECT, _SENDER, _ADDRESS, _TO, _CC = 0x0037, 0x0C1A, 0x0C1F, 0x0E04, 0x0E03
_BODY, _RICH_BODY, _HTML = 0x1000, 0x1009, 0x1013
_CONTENT, _SHORT_NAME, _NAME, _CONTENT_ID = 0x3701, 0x3704, 0x3707, 0x3712
_SENT = 0x00390040
_UNICODE, _CODE_PAGE, _BINARY = 0x001F, 0x001E, 0x0102


class _Properties:
    """Those of the message, or of the attachment in `folder`."""

    def __init__(self, file: File, compound: "olefile.OleFileIO[str]", folder: str = "") -> None:
        self._file, self._compound, self._folder = file, compound, folder

    def content(self, number: int, kind: int = _BINARY) -> bytes:
        name = f"{self._folder}__substg1.0_{number:04X}{kind:04X}"
        return self._compound.openstream(name).read() if self._compound.exists(name) else b""

    def text(self, number: int) -> str:
        if wide := self.content(number, _UNICODE):
            return wide.decode("utf-16-le", errors="replace").rstrip("\x00")
        return read_text(self.part(self.content(number, _CODE_PAGE)))

    def part(self, content: bytes) -> File:
        file, content = self._file, content.rstrip(b"\x00")
        return File(file.name, "", io.BytesIO(content), len(content), file.read_options, file.notes)


def outlook_message(file: File) -> Message:
    if not is_compound(file):
        raise file.error("it is damaged, or is not really a message from Outlook.")
    with olefile.OleFileIO(file.rewound()) as compound:
        own = _Properties(file, compound)
        # Exchange has addresses of its own, which mean nothing to a reader.
        sender = [own.text(_SENDER), address if "@" in (address := own.text(_ADDRESS)) else ""]
        headers = {
            "Subject": own.text(_SUBJECT),
            "From": " ".join(dict.fromkeys(sender)),
            "To": own.text(_TO),
            "Cc": own.text(_CC),
            "Date": _sent(compound.openstream("__properties_version1.0").read()),
        }
        html = html_source(own.part(own.content(_HTML))) or own.text(_HTML)
        if not (body := html or own.text(_BODY)) and own.content(_RICH_BODY):
            file.note(
                "its text is only in Outlook's rich format, and was left out. Save it as .eml."
            )
        message = Message(headers, [(body, bool(html))], [])
        for folder in sorted({path[0] for path in compound.listdir() if "__attach" in path[0]}):
            attached = _Properties(file, compound, f"{folder}/")
            name = attached.text(_NAME) or attached.text(_SHORT_NAME)
            if not (content := attached.content(_CONTENT)):
                file.note("a message or a link that is attached was left out. Save it by itself.")
            elif not (
                attached.text(_CONTENT_ID) and name.lower().endswith((".png", ".jpg", ".gif"))
            ):
                message.attachments.append(Attachment(name or "attachment", content))
    return message


def _sent(properties: bytes) -> str:
    """After a header of 32 bytes come the properties, of 16 each. Time counts from 1601."""
    entries = struct.iter_unpack("<IIQ", properties[32 : len(properties) // 16 * 16])
    for tag, _, ticks in entries:
        if tag == _SENT and 0 < ticks < 2**61:
            epoch = datetime(1601, 1, 1, tzinfo=UTC)
            return format_datetime(epoch + timedelta(microseconds=ticks // 10))
    return ""

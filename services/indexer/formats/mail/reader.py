"""A saved message as its own text and its attachments."""

from services.indexer.formats.files import Content, File
from services.indexer.formats.isolation import isolated
from services.indexer.formats.mail.message import Attachment, message_content
from services.indexer.formats.mail.mime import mime_message
from services.indexer.formats.mail.outlook import outlook_message

MAX_MAIL_BYTES = 200_000_000


def read_mail(file: File) -> tuple[Content, list[Attachment]]:
    file.require_size(MAX_MAIL_BYTES)
    return isolated(file, _read)


def _read(file: File) -> tuple[Content, list[Attachment]]:
    message = outlook_message(file) if file.kind == ".msg" else mime_message(file)
    return message_content(file, message), message.attachments

"""Reading files and storing documents, in a line."""

import io

from services.indexer.formats.documents import file_documents
from services.indexer.formats.files import Reading
from services.indexer.formats.opening import open_content
from services.indexer.writer import put_parts
from shared.contracts.source_files import Part


def put_documents(folder, documents):
    return put_parts(folder, [Part(documents=documents)])


def read(name, content, encoding=None, sheet=None, **columns):
    """The file's documents, and the reader's notes."""
    content = content.encode() if isinstance(content, str) else content
    with open_content(name, io.BytesIO(content), Reading(encoding, sheet, columns)) as file:
        return [document for _, document in file_documents(file, name)], file.notes

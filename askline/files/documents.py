"""Documents from JSON Lines, text and Markdown files."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pydantic import ValidationError

from askline.files.decoding import invalid_row, read_json_lines, read_lines
from shared.documents import Document
from shared.errors import InputError

JSON_LINES = (".jsonl", ".ndjson")
MARKDOWN = (".md", ".markdown")
SUFFIXES = (*JSON_LINES, *MARKDOWN, ".txt", ".text")

_HEADING = re.compile(r"^#{1,6}[ \t]+(\S[^\r\n]{0,300})", re.MULTILINE)


@dataclass
class Sources:
    """Files to ingest, each with its id, and those in named folders that are of no known type."""

    files: list[tuple[Path, str]] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)

    @classmethod
    def find(cls, paths: Sequence[Path]) -> "Sources":
        sources = cls()
        for path in paths:
            if path.is_dir():
                sources._add_folder(path)
            elif not path.exists():
                raise InputError(f"{path}: no such file or folder.")
            elif not path.is_file() or path.suffix.lower() not in SUFFIXES:
                raise InputError(f"{path} is not a file that Askline reads: {', '.join(SUFFIXES)}.")
            else:
                sources.files.append((path, path.name))
        return sources

    def documents(self) -> Iterator[Document]:
        return (document for _, document in self._placed())

    def check(self) -> int:
        """Count the documents, raising at the first bad one: nothing need be written to find it."""
        contents: dict[str, int] = {}
        count = 0
        for place, document in self._placed():
            count += 1
            if contents.setdefault(document.id, hash(document)) != hash(document):
                first = next(p for p, other in self._placed() if other.id == document.id)
                raise InputError(
                    f"{place}: the id {document.id!r} is also that of a different document, in "
                    f"{first}. Give each its own id or, for files, name a folder that holds both."
                )
        return count

    def _add_folder(self, folder: Path) -> None:
        before = len(self.files)
        for path in sorted(folder.rglob("*")):
            relative = path.relative_to(folder)
            if path.is_dir() or any(part.startswith(".") for part in relative.parts):
                continue
            if path.is_file() and path.suffix.lower() in SUFFIXES:
                self.files.append((path, relative.as_posix()))
            else:
                self.skipped.append(path)
        if len(self.files) == before:
            raise InputError(f"{folder} has no file that Askline reads: {', '.join(SUFFIXES)}.")

    def _placed(self) -> Iterator[tuple[str, Document]]:
        for path, file_id in self.files:
            if path.suffix.lower() in JSON_LINES:
                for line, document in read_json_lines(path, Document):
                    yield f"{path}, line {line}", document
            else:
                yield str(path), _whole_file(path, file_id)


def _whole_file(path: Path, file_id: str) -> Document:
    text = "".join(read_lines(path))
    heading = _HEADING.search(text) if path.suffix.lower() in MARKDOWN else None
    title = heading[1].rstrip("# \t") if heading else path.stem
    try:
        return Document(id=file_id, title=title, text=text)
    except ValidationError as error:
        raise invalid_row(path, 1, error) from None

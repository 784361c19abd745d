"""An open file, the options for reading it, and what a reader gives: content, notes or an error."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from io import BytesIO
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from shared.contracts.blocks import Block
from shared.contracts.errors import InputError

if TYPE_CHECKING:
    from shared.contracts.metadata import Fields


@dataclass(frozen=True)
class ReadOptions:
    """`columns` maps a field, such as "text", to the heading that holds it.

    Every document gets the `metadata`, in place of any of its own with the same names.
    """

    encoding: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    metadata: "Fields" = field(default_factory=dict)


class Content(NamedTuple):
    """What a reader found in a file. A reader that gives `blocks` has tidied the text itself."""

    title: str
    text: str
    blocks: list[Block] | None = None


class FileError(InputError):
    """`reason` is the message less the file's name."""

    def __init__(self, name: str, reason: str, place: str = "") -> None:
        super().__init__(f"{name}, {place}: {reason}" if place else f"{name}: {reason}")
        self.reason = f"{place}: {reason}" if place else reason


@dataclass
class File:
    """An open file that can be read again from the start. `kind` is its extension, less `.gz`.

    `notes` collects whatever was assumed or left out.
    """

    name: str
    kind: str
    content: BinaryIO
    size: int
    read_options: ReadOptions
    notes: list[str] = field(default_factory=list)

    def error(self, reason: str, place: str = "") -> FileError:
        return FileError(self.name, reason, place)

    def note(self, note: str) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def note_struck(self, place: str = "") -> None:
        self.note(f"text that is struck out was left out{place}.")

    def part(self, kind: str, content: bytes) -> "File":
        """Something within this file, whose errors and notes are this file's."""
        return File(self.name, kind, BytesIO(content), len(content), self.read_options, self.notes)

    def rewound(self) -> BinaryIO:
        self.content.seek(0)
        return self.content

    def blocks(self) -> Iterator[bytes]:
        content = self.rewound()
        return iter(lambda: content.read(1 << 20), b"")

    def require_size(self, limit: int) -> None:
        if self.size > limit:
            raise self.error(
                f"it has {self.size / 1e6:,.0f} MB, and the limit for its type is "
                f"{limit / 1e6:,.0f} MB. Split it."
            )

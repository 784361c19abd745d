"""The one place where a user's file becomes text."""

import codecs
import io
import re
from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from shared.errors import InputError, describe_invalid

Row = TypeVar("Row", bound=BaseModel)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Bytes that are not UTF-8 are decoded as these; NUL means binary data or unmarked UTF-16.
_NOT_TEXT = re.compile("[\x00\udc80-\udcff]")


def read_lines(path: Path) -> Iterator[str]:
    """A file's lines with their own line ends. UTF-8, unless a byte-order mark says otherwise."""
    number = 0
    try:
        with path.open("rb") as file:
            opening = file.peek(4)
            encoding = next(
                (name for mark, name in _MARKS if opening.startswith(mark)), "utf-8-sig"
            )
            text = io.TextIOWrapper(file, encoding, errors="surrogateescape", newline="")
            for number, line in enumerate(text, 1):
                if _NOT_TEXT.search(line):
                    raise InputError(
                        f"{path}, line {number}: this is not UTF-8 text. Save the file as UTF-8."
                    )
                yield line
    except UnicodeError:
        raise InputError(f"{path} is not valid {encoding} after line {number}.") from None
    except FileNotFoundError:
        raise InputError(f"{path}: no such file.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_json_lines(path: Path, row: type[Row]) -> Iterator[tuple[int, Row]]:
    """Each row with its line number."""
    for number, line in enumerate(read_lines(path), 1):
        if line.strip():
            try:
                yield number, row.model_validate_json(line.rstrip())
            except ValidationError as error:
                raise invalid_row(path, number, error) from None


def invalid_row(path: Path, line: int, error: ValidationError) -> InputError:
    reason = describe_invalid(error.errors()).replace(" at line 1 column ", " at column ")
    return InputError(f"{path}, line {line}: {reason}.")

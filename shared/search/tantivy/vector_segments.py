"""A segment: vectors in int8 with their keys, in a file that is mapped and never changes.

The file holds a header, the keys in rising order, a scale for each vector, and the vectors.
It is named for its content, so a copy that has a file of that name has the right one.
"""

import hashlib
import mmap
import struct
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Self

import numkong
import numpy as np
from numpy.typing import NDArray

from shared.search.vectors import Vector
from shared.whole_files import write_whole

SUFFIX = ".vec"
FORMAT = 1
_MARK = b"ASKLVECS"
# The mark, the format, the length of a vector, and their number.
_HEADER = struct.Struct("<8sIIQ")

Keys = NDArray[np.int64]


class Segment(NamedTuple):
    """A row times its scale has length 1."""

    keys: Keys
    scales: NDArray[np.float32]
    rows: NDArray[np.int8]

    @classmethod
    def of(cls, vectors: Mapping[int, Vector]) -> Self:
        keys = sorted(vectors)
        floats = np.stack([vectors[key] for key in keys])
        peaks = np.abs(floats).max(axis=1, keepdims=True).clip(min=1e-30)
        rounded = np.rint(floats / peaks * 127)
        scales = 1 / np.linalg.norm(rounded, axis=1).clip(min=1)
        return cls(np.array(keys, np.int64), scales.astype(np.float32), rounded.astype(np.int8))

    @classmethod
    def merged(cls, parts: Sequence["Segment"]) -> Self:
        keys, scales, rows = map(np.concatenate, zip(*parts, strict=True))
        keys, firsts = np.unique(keys, return_index=True)
        return cls(keys, scales[firsts], rows[firsts])

    @classmethod
    def read(cls, path: Path) -> Self:
        """Raises ValueError if the file is damaged."""
        with path.open("rb") as file:
            header = file.read(_HEADER.size).ljust(_HEADER.size)
            mark, version, width, count = _HEADER.unpack(header)
            if (mark, version) != (_MARK, FORMAT):
                raise ValueError(f"{path.name} is not a file of vectors in format {FORMAT}")
            content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        if len(content) != _HEADER.size + count * (12 + width):
            raise ValueError(f"{path.name} has the wrong length")
        return cls(
            np.frombuffer(content, "<i8", count, _HEADER.size),
            np.frombuffer(content, "<f4", count, _HEADER.size + 8 * count),
            np.frombuffer(content, np.int8, -1, _HEADER.size + 12 * count).reshape(count, width),
        )

    def write(self, folder: Path) -> Path:
        header = _HEADER.pack(_MARK, FORMAT, self.rows.shape[1], len(self.keys))
        arrays = self.keys.astype("<i8"), self.scales.astype("<f4"), self.rows
        content = b"".join([header, *(array.tobytes() for array in arrays)])
        path = folder / name_for(content)
        write_whole(path, content)
        return path

    def having(self, keys: Keys) -> "Segment":
        """The part that has these keys, which must be in rising order."""
        places = self.keys.searchsorted(keys).clip(max=len(self.keys) - 1)
        places = places[self.keys[places] == keys]
        return Segment(self.keys[places], self.scales[places], self.rows[places])

    def cosines(self, asked: "Segment") -> NDArray[np.float32]:
        """Each vector's cosine with the one vector of `asked`."""
        if not len(self.keys):
            return np.empty(0, np.float32)
        products = np.asarray(numkong.cdist(asked.rows, self.rows, metric="dot"))[0]
        cosines: NDArray[np.float32] = products.astype(np.float32) * self.scales * asked.scales[0]
        return cosines


def name_for(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=16).hexdigest() + SUFFIX

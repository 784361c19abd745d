"""A passage's vector, and the way it travels in messages."""

from base64 import b64decode, b64encode

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float32]


def pack_vector(vector: Vector) -> str:
    return b64encode(vector.astype("<f4").tobytes()).decode()


def unpack_vector(packed: str) -> Vector:
    return np.frombuffer(b64decode(packed), dtype="<f4")

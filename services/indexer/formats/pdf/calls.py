"""Quicker calls into PDFium, for those that are made for every word or shape."""

import ctypes
from typing import Any


def direct(function: Any, result: Any) -> Any:
    """Without ctypes' checks, which take longer than the call. Pointers must be ctypes' own."""
    unchecked: Any = ctypes.PYFUNCTYPE(result)(ctypes.cast(function, ctypes.c_void_p).value or 0)
    unchecked.argtypes = None
    return unchecked

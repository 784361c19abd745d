"""`terms.doc` was saved by LibreOffice.

Its rent has a struck, a hidden and a deleted amount, and its fee and toll have raised marks.
"""

import io
from pathlib import Path

import olefile
import pytest

from services.indexer.formats.files import FileError
from services.indexer.formats.office.rtf import TRACKED_NUMBERS
from services.indexer.formats.office.symbols import UNKNOWN_SIGNS
from tests.files import read
from tests.services.indexer.formats.stored import lines

TERMS = Path(__file__).with_name("terms.doc").read_bytes()


def test_text_is_stored_as_it_is_shown():
    stored = lines("terms.doc", TERMS)
    assert stored[:7] == [
        "1. Fees",
        "1.1 The fee is £480 a year.",
        "1.2 The yard has 40 m².",
        "Rent is £550.",
        "The toll is £70 a day.",
        "Meal: Vegan",
        "Not ticked: Fish.",
    ]
    assert stored[-1] == "Route: Holm; Adult: £4; Child: £2"


def test_what_the_old_format_does_not_give_up_is_noted():
    expected = {"its text boxes were left out. Save it as .docx.", UNKNOWN_SIGNS, TRACKED_NUMBERS}
    assert expected <= set(read("terms.doc", TERMS)[1])


def test_an_encrypted_file_says_so():
    with olefile.OleFileIO(saved := io.BytesIO(TERMS), write_mode=True) as compound:
        text = bytearray(compound.openstream("WordDocument").read())
        text[0x0B] |= 1
        compound.write_stream("WordDocument", bytes(text))
        encrypted = saved.getvalue()
    with pytest.raises(FileError, match="it is encrypted"):
        read("terms.doc", encrypted)

import pytest

from services.indexer.formats import opening
from services.indexer.formats.files import FileError
from tests.files import read
from tests.services.indexer.formats.stored import lines


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("Mill\n====\n\nIt has 10\\ :sup:`3` *looms*.", ["Mill", "It has 10³ looms."]),
        ("See :py:func:`~a.b`, :ref:`this <x>` and :pep:`8`.", ["See b, this and PEP 8."]),
        (".. function:: spin(n)\n   :noindex:\n\n   Spins *n*.", ["spin(n)", "Spins n."]),
        (".. code-block:: python\n   :linenos:\n\n   x = 1", ["x = 1"]),
        (".. versionadded:: 3.2\n   64 threads.", ["New in version 3.2: 64 threads."]),
        (".. note:: Oil it.\n   :only-in-sphinx:", ["Note:", "Oil it."]),
        (".. toctree::\n\n   other\n\n.. A comment.\n\nText.", ["Text."]),
        (
            ".. csv-table::\n   :header: Mill, Built\n\n   Holm, 1840",
            ["Mill: Holm; Built: 1840"],
        ),
    ],
)
def test_sphinx_markup_keeps_its_text(source, shown):
    assert lines("a.rst", source) == shown


def test_markup_that_is_rejected_is_kept_as_written_and_noted():
    (document,), notes = read("a.rst", "===  ===\nOverlong cell\n===  ===\n")
    assert "Overlong cell" in document.text
    assert notes == ["some of its markup is faulty, and was kept as it is written."]


@pytest.mark.parametrize(
    "markup",
    [
        "include:: {}",
        "literalinclude:: {}",
        "csv-table::\n   :file: {}",
        "raw:: html\n   :file: {}",
    ],
)
def test_no_other_file_is_read(markup, tmp_path):
    (other := tmp_path / "other.txt").write_text("Elsewhere")
    assert lines("a.rst", f"Here.\n\n.. {markup.format(other)}\n") == ["Here."]


def test_substitutions_cannot_make_a_small_file_huge(monkeypatch):
    monkeypatch.setattr(opening, "FREE_EXPANSION_BYTES", 1000)
    source = f".. |a| replace:: {'x' * 200}\n.. |b| replace:: {'|a| ' * 30}\n\n{'|b| ' * 30}"
    with pytest.raises(FileError, match="expands over"):
        read("a.rst", source)

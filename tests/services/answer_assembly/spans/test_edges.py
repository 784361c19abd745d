import pytest

from services.answer_assembly.spans.edges import whole_span
from shared.contracts.excerpts import Passage


@pytest.mark.parametrize(
    ("text", "read", "whole"),
    [
        ("It freezes at -37.5 °C.", "37.5", "-37.5 °C"),
        ("It freezes at −37.5 °C.", "5 °", "−37.5 °C"),
        ("It is true to ±0.025 mm.", "025 mm", "±0.025 mm"),
        ("It costs €1.299,50 there.", "1.299", "€1.299,50"),
        ("The loss was -$4 million.", "$4 million", "-$4 million"),
        ("Sales fell 0.8%, then rose.", "0.8", "0.8%"),
        ("It ran in 1990-1995.", "1995", "1995"),
        ("Take 3, 4 or 5. 6 is too many.", "4 or 5", "4 or 5"),
        ("Pass `--dry-run` first.", "dry-run", "--dry-run"),
        (r"Type \q to leave.", "q", r"\q"),
        ("Raise max_open_files now.", "open", "max_open_files"),
        ("See /etc/kiln/kiln.conf.", "etc/kiln/kiln.conf", "/etc/kiln/kiln.conf"),
        ("Put it in /usr/share/kiln/examples.", "/usr/share", "/usr/share/kiln/examples"),
        ("It is the\ndefault.", "default", "default"),
        ("Add up to 3,\n4 at most.", "4", "4"),
        ("Ask the Port Board (PB).", "Port Board (PB", "Port Board (PB)"),
        ("A tea and/or coffee.", "or coffee", "or coffee"),
    ],
)
def test_a_span_keeps_its_sign_and_the_rest_of_its_number_or_name(text, read, whole):
    passage = Passage(document_id="", title="", start=0, text=text, sentences=[(0, len(text))])
    start = text.index(read)
    assert text[slice(*whole_span(passage, start, start + len(read)))] == whole

import gzip
from email.message import EmailMessage

import pytest

from benchmarks.saved import word
from services.indexer.formats import opening
from services.indexer.formats.files import FileError
from tests.files import read
from tests.services.indexer.formats.stored import lines


def message(subject, body, **attachments):
    written = EmailMessage()
    written["Subject"] = subject
    written.set_content(body)
    for name, content in attachments.items():
        attach(written, name.replace("_", "."), content)
    return written


def attach(written, name, content):
    written.add_attachment(content, "application", "octet-stream", filename=name)


def test_attachments_are_documents_however_deep_and_one_that_fails_is_noted():
    outer = message("Fees", "See these.", fares_csv=b"Route,Fare\nHolm,4", all_zip=b"PK")
    outer.add_attachment(message("Terms 1/2", "Inner.", terms_docx=word("Deep.")))
    attach(outer, "C:\\sent\\fares.csv", b"Route,Fare\nSkye,5")
    documents, notes = read("a.eml", outer.as_bytes())
    assert [(document.id, document.text) for document in documents] == [
        ("a.eml", "Subject: Fees\n\nSee these."),
        ("a.eml/fares.csv#1", "Route: Holm; Fare: 4"),
        ("a.eml/Terms 1-2.eml", "Subject: Terms 1/2\n\nInner."),
        ("a.eml/Terms 1-2.eml/terms.docx", "Deep."),
        ("a.eml/2/fares.csv#1", "Route: Skye; Fare: 5"),
    ]
    assert notes == [
        "attachment all.zip was left out: Askline does not read .zip files. Unpack it first."
    ]


def test_messages_within_messages_have_a_limit():
    inner = message("m", "Core.")
    for _ in range(7):
        outer = message("m", "Shell.")
        outer.add_attachment(inner)
        inner = outer
    documents, (note,) = read("a.eml", inner.as_bytes())
    assert len(documents) == 6
    assert note.endswith("it lies in over 5 messages.")


def test_attachments_together_are_held_to_the_limit_on_expansion(monkeypatch):
    monkeypatch.setattr(opening, "FREE_EXPANSION_BYTES", 500_000)
    packed = gzip.compress(b"a" * 450_000)
    written = message("m", "Hello.", **{f"{name}_txt_gz": packed for name in "abcd"})
    with pytest.raises(FileError, match="expands over"):
        read("a.eml", written.as_bytes())


def test_the_html_form_is_read_as_it_alone_shows_what_is_struck_out():
    written = message("Fee", "It is £5 £480 1")
    written.add_alternative("<p>It is <s>£5</s> £480<sup>1</sup>", "html")
    assert lines("a.eml", written.as_bytes()) == ["Subject: Fee", "It is £480"]


@pytest.mark.parametrize(
    ("body", "shown"),
    [
        ("It is\nnow 5.\n> It is\n> 4.\nNo.", ["It is now 5.", "It is 4.", "No."]),
        ("We refuse\n\n> 40 kg", ["We refuse", "> 40 kg"]),
        ("Phone: 0123\nFax: 0456", ["Phone: 0123", "Fax: 0456"]),
        ("# 4 is closed", ["# 4 is closed"]),
        ("Bring:\n\n1. Tea\n2. Milk", ["Bring:", "1. Tea", "2. Milk"]),
    ],
)
def test_plain_text_keeps_its_sense(body, shown):
    assert lines("a.eml", message("m", body).as_bytes())[1:] == shown


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        ("Subject: Café\n\nZoë".encode(), ["Subject: Café", "Zoë"]),
        ("Subject: Café\n\nZoë".encode("cp1252"), ["Subject: Café", "Zoë"]),
        (b"Subject: =?utf-8?q?Caf=C3=A9?=\n\nHi", ["Subject: Café", "Hi"]),
        (b'To: "Ann" <\nDate: soon\n\nHi', ['To: "Ann" <', "Date: soon", "Hi"]),
        (b"Content-Type: text/plain; format=flowed; delsp=yes\n\n12 \n34", ["1234"]),
    ],
)
def test_messages_as_careless_programs_write_them(source, shown):
    assert lines("a.eml", source) == shown


def test_a_message_that_is_cut_short_is_noted():
    source = message("m", "Hello.", a_txt=b"Words. " * 50).as_bytes()
    assert "it seems to be cut short, so its end may be missing." in read("a.eml", source[:-90])[1]


@pytest.mark.parametrize(
    ("source", "cause"),
    [("Just words.", "no headers"), ("Content-Type: application/pkcs7-mime\n\nAA", "encrypted")],
)
def test_a_message_that_cannot_be_read_says_why(source, cause):
    with pytest.raises(FileError, match=cause):
        read("a.eml", source)

import struct

import pytest

from services.indexer.formats.files import FileError
from tests.files import read

END, FREE, TABLE = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
STORAGE, STREAM, ROOT = 1, 2, 5
# 1 January 2024, in tenths of a microsecond from 1601.
NEW_YEAR = 133_485_408_000_000_000


def compound(tree):
    """A compound file ([MS-CFB]) of nested dictionaries, whose streams have up to 64 bytes."""
    entries, streams = [], []

    def add(name, content, kind):
        entries.append(entry := {"name": name, "kind": kind, "next": FREE, "child": FREE})
        number = len(entries) - 1
        if kind == STREAM:
            entry["place"] = len(streams), len(content)
            streams.append(content.ljust(64, b"\0"))
            return number
        for inner, value in content.items():
            child = add(inner, value, STORAGE if isinstance(value, dict) else STREAM)
            entries[child]["next"], entry["child"] = entry["child"], child
        return number

    add("Root Entry", tree, ROOT)
    # Sector 0 is the table of sectors, 1 that of small streams, 2-9 the streams, 10-17 the names.
    entries[0]["place"] = 2, 64 * len(streams)
    names = b"".join(
        struct.pack("<64sHBB", e["name"].encode("utf-16-le"), 2 * len(e["name"]) + 2, e["kind"], 1)
        + struct.pack("<III36xIQ", FREE, e["next"], e["child"], *e.get("place", (0, 0)))
        for e in entries
    )
    chains = [TABLE, END, *range(3, 10), END, *range(11, 18), END]
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x10I", 62, 3, 0xFFFE, 9, 6, 0, 1, 10, 0, 4096, 1, 1, END, 0, 0
    )
    return b"".join(
        [
            header.ljust(512, b"\xff"),
            struct.pack("<18I", *chains).ljust(512, b"\xff"),
            struct.pack("<I", END) * 128,
            b"".join(streams).ljust(4096, b"\0"),
            names.ljust(4096, b"\0"),
        ]
    )


def text(number, words):
    return {f"__substg1.0_{number}001F": words.encode("utf-16-le")}


def message(subject, body, *attachments, header_bytes=32):
    fixed = bytes(header_bytes) + struct.pack("<IIQ", 0x00390040, 0, NEW_YEAR)
    folders = {f"__attach_version1.0_#{n:08}": each for n, each in enumerate(attachments)}
    return text("0037", subject) | text("1000", body) | {"__properties_version1.0": fixed} | folders


def test_a_message_is_read_with_its_attachments_and_the_messages_in_it():
    fares = text("3707", "fares.csv") | {"__substg1.0_37010102": b"Route,Fare\nHolm,4"}
    inner = message("Café", "Inner.", fares, header_bytes=24)
    outer = message("Fees", "It is £4.", {"__substg1.0_3701000D": inner}, text("3707", "link"))
    documents, notes = read("a.msg", compound(outer))
    date = "Date: Mon, 01 Jan 2024 00:00:00 +0000"
    assert [(document.id, document.text) for document in documents] == [
        ("a.msg", f"Subject: Fees\n\n{date}\n\nIt is £4."),
        ("a.msg/Café.eml", f"Subject: Café\n\n{date}\n\nInner."),
        ("a.msg/Café.eml/fares.csv#1", "Route: Holm; Fare: 4"),
    ]
    assert notes == ["a link or an object that is attached was left out."]


@pytest.mark.parametrize("content", [b"Words.", compound({"Other": b"x"})], ids=["text", "other"])
def test_another_kind_of_file_is_refused(content):
    with pytest.raises(FileError, match="not really a message from Outlook"):
        read("a.msg", content)

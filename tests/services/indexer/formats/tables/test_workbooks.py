"""`sheets/fares.xls` was saved by LibreOffice, and has the same cells as the two made here."""

import io
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from benchmarks.saved import workbook
from services.indexer.formats import opening
from services.indexer.formats.files import FileError
from tests.files import read
from tests.services.indexer.formats.stored import lines, open_document, text_style

HEADINGS = [["Route", "Summer", None, "Tax", "Trip", "From"], [None, "Adult", "Child"]]


def xlsx():
    book = openpyxl.Workbook()
    fares, old = book.active, book.create_sheet("Old")
    fares.title, old.sheet_state = "Fares", "hidden"
    marked = CellRichText("£480", TextBlock(InlineFont(vertAlign="superscript"), "1"))
    for row in [*HEADINGS, ["Holm", marked, 9, 0.045, 1.5, 45000]]:
        fares.append(row)
    for area in ("A1:A2", "B1:C1", "D1:D2", "E1:E2", "F1:F2"):
        fares.merge_cells(area)
    fares["C3"].font = Font(strike=True)
    for place, code in {"D3": "0.0%", "E3": "[h]:mm", "F3": "d mmm yyyy"}.items():
        fares[place].number_format = code
    old.append(["Town", "Code"])
    old.append(["Oban", 2134])
    old["B2"].number_format = "00000"
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def cell(words, settings=""):
    return f"<table:table-cell {settings}><text:p>{words}</text:p></table:table-cell>"


def sheet(name, *rows, settings=""):
    written = "".join(
        "<table:table-row>"
        + "".join(each if each.startswith("<") else cell(each) for each in row)
        + "</table:table-row>"
        for row in rows
    )
    return f'<table:table table:name="{name}" {settings}>{written}</table:table>'


def ods():
    covered = "<table:covered-table-cell/>"
    route, *others = (
        cell(name, 'table:number-rows-spanned="2"') for name in ("Route", "Tax", "Trip", "From")
    )
    marked = '£480<text:span text:style-name="up">1</text:span>'
    fares = sheet(
        "Fares",
        [route, cell("Summer", 'table:number-columns-spanned="2"'), covered, *others],
        [covered, "Adult", "Child"],
        ["Holm", marked, cell(9, 'table:style-name="struck"'), "4.5%", "36:00", "15 Mar 2023"],
    )
    old = sheet("Old", ["Town", "Code"], ["Oban", "02134"], settings='table:style-name="hid"')
    styles = (
        text_style("up", 'style:text-position="super 58%"')
        + text_style("struck", 'style:text-line-through-style="solid"', "table-cell")
        + '<style:style style:name="hid"><style:table-properties table:display="false"/>'
        "</style:style>"
    )
    return open_document("spreadsheet", fares + old, styles)


def xls():
    return (Path(__file__).parent / "sheets" / "fares.xls").read_bytes()


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_each_format_gives_its_cells_as_they_are_shown(make):
    name = f"a.{make.__name__}"
    documents, notes = read(name, make())
    assert [(document.id, document.title, document.text) for document in documents] == [
        (
            f"{name}#1",
            "a: Fares",
            "Route: Holm; Summer Adult: £480; Tax: 4.5%; Trip: 36:00; From: 15 Mar 2023",
        ),
        (f"{name}#2", "a: Old", "Town: Oban; Code: 02134"),
    ]
    assert notes == [
        "text that is struck out was left out of sheet 'Fares'.",
        "its hidden sheet 'Old' was read too. --sheet picks one.",
    ]
    assert lines(name, make(), sheet="old") == ["Town: Oban; Code: 02134"]


def test_a_formula_that_was_never_computed_is_noted():
    _, notes = read("a.xlsx", workbook(A=[["Part", "Price", "Twice"], ["Nut", 4, "=2*B2"]]))
    assert notes == ["sheet 'A' has formulas with no stored value. Save it in Excel."]


@pytest.mark.parametrize(
    "content", ["Part\tPrice\nNut\t4", "<table><tr><th>Part<th>Price<tr><td>Nut<td>4</table>"]
)
def test_an_export_named_xls_is_read_for_what_it_is(content):
    assert lines("a.xls", content) == ["Part: Nut; Price: 4"]


def repeated(words, columns):
    repeat = f'table:number-columns-repeated="{columns}"'
    return open_document("spreadsheet", sheet("A", [cell(words, repeat)]))


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.xlsx", lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "encrypted"),
        ("a.ods", lambda: open_document("spreadsheet", "", "", "<encryption-data/>"), "encrypted"),
        ("a.xlsx", lambda: xlsx()[:2000], "damaged"),
        ("a.xls", lambda: xls()[:2000], "damaged"),
        ("a.ods", lambda: repeated("x", 10**9), "over 16,384 columns"),
        ("a.ods", lambda: repeated("x" * 1000, 16_000), "expands over"),
    ],
)
def test_a_workbook_that_cannot_be_read_says_why(name, make, cause, monkeypatch):
    monkeypatch.setattr(opening, "FREE_EXPANSION_BYTES", 1_000_000)
    with pytest.raises(FileError, match=cause):
        read(name, make())

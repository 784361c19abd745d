import gzip

import pytest

from benchmarks.saved import workbook
from services.indexer.formats import opening
from services.indexer.formats.files import FileError
from services.indexer.formats.tables import regions
from tests.files import read
from tests.services.indexer.formats.stored import lines

NOTE = "Keep these in a dry place."
LAYOUTS = {
    "gaps and a total": (
        "Name,Team,Pay\nAnn,IT,45\n\nBo,IT,unknown\nCy,,3\nTotal,,48\n* Before tax",
        [
            "Name: Ann; Team: IT; Pay: 45",
            "Name: Bo; Team: IT; Pay: unknown",
            "Name: Cy; Pay: 3",
            "Name: Total; Pay: 48",
            "* Before tax",
        ],
    ),
    "two tables": (
        "Route,Fare,Stops\nHolm,4,1\n\nBoats\nBoat,Built,Seats,Port\nTern,1990,40,Oban",
        ["Route: Holm; Fare: 4; Stops: 1", "Boat: Tern; Built: 1990; Seats: 40; Port: Oban"],
    ),
    "two tables of words": (
        "Name,Role\nAnn,Chair\n\nRoom,Building\nOak,North",
        ["Name: Ann; Role: Chair", "Room: Oak; Building: North"],
    ),
    "two rows of headings": (
        ",Summer,,Winter,\nRoute,Adult,Child,Adult,Child\nHolm,4,2,3,1",
        ["Route: Holm; Summer Adult: 4; Summer Child: 2; Winter Adult: 3; Winter Child: 1"],
    ),
    "units": ("Part,Mass,Size\n,kg,mm\nNut,2,10", ["Part: Nut; Mass kg: 2; Size mm: 10"]),
    "one unit": ("Part,Metal,Price\n,,$\nNut,Tin,2", ["Part: Nut; Metal: Tin; Price $: 2"]),
    "groups over words": (
        "Who,,Pay\nName,Town,Net\nAnn,Oban,45",
        ["Who Name: Ann; Who Town: Oban; Pay Net: 45"],
    ),
    "a title and a remark": (
        "Fares\nRoute,Fare\nHolm,4\nSkye,5\nSource: the port",
        ["Route: Holm; Fare: 4", "Route: Skye; Fare: 5", "Source: the port"],
    ),
    "spaces after commas": (
        "Name, Town, Pay\nAnn, Oban, 45\nBo, Mull, 39",
        ["Name: Ann; Town: Oban; Pay: 45", "Name: Bo; Town: Mull; Pay: 39"],
    ),
    "years": ("Town,2022,2023\nHolm,1950,2010", ["Town: Holm; 2022: 1950; 2023: 2010"]),
    "sizes": ("Zone,1,2,3\nNorth,15,20,30", ["Zone: North; 1: 15; 2: 20; 3: 30"]),
    "dates": ("Name,1/5/24,2/5/24\nAnn,early,off", ["Name: Ann; 1/5/24: early; 2/5/24: off"]),
    "labels and values": (
        "Company,Holm Ferries\nFounded,1974\nManager,Ann Lee",
        ["Company: Holm Ferries", "Founded: 1974", "Manager: Ann Lee"],
    ),
    "notes": (f"Part,Price,Notes\nNut,4,{NOTE}", [f"Part: Nut; Price: 4; Notes: {NOTE}"]),
    "a body that is no text": (
        "Car,Body,Price\nAstra,Estate,2000",
        ["Car: Astra; Body: Estate; Price: 2000"],
    ),
    "no FAQ": (
        "Name,Said,Score\nAnn,Why so late?,3\nBo,Fine,2",
        ["Name: Ann; Said: Why so late?; Score: 3", "Name: Bo; Said: Fine; Score: 2"],
    ),
}


def as_csv_and_workbook(table):
    rows = [[cell or None for cell in line.split(",")] for line in table.split("\n")]
    return [("a.csv", table), ("a.xlsx", workbook(Sheet1=rows))]


@pytest.mark.parametrize(("table", "shown"), LAYOUTS.values(), ids=LAYOUTS)
def test_every_cell_is_under_its_heading(table, shown):
    assert [lines(*file) for file in as_csv_and_workbook(table)] == [shown, shown]


@pytest.mark.parametrize(
    "table",
    ["Ann,IT,45\nBo,IT,39", "Ann,IT,a@x.example\nBo,IT,b@x.example", "AB-1,Nut,Tin\nAB-2,Pin,Zinc"],
)
def test_a_first_record_is_not_taken_for_headings(table):
    documents, notes = read("a.csv", table)
    assert [document.text for document in documents] == table.replace(",", "; ").split("\n")
    assert notes == ["a table seems to have no headings, so its cells are kept without."]


def test_a_title_above_the_table_is_each_records_title():
    table = "Staff list\nUpdated:,3 May\n\nName,Team,Room,Pay\nAnn,IT,4,45"
    for file in as_csv_and_workbook(table):
        assert [(document.title, document.text) for document in read(*file)[0]] == [
            ("Staff list", "Updated: 3 May"),
            ("Staff list", "Name: Ann; Team: IT; Room: 4; Pay: 45"),
        ]


@pytest.mark.parametrize("headings", ["Question,Answer\n", "Q,A\n", "Frage,Antwort\n", ""])
def test_questions_and_answers_are_an_faq(headings):
    documents, _ = read("a.csv", f"{headings}How do I pay?,By card.\nMay dogs come?,Yes.")
    assert [document.text for document in documents] == [
        "How do I pay?\n\nBy card.",
        "May dogs come?\n\nYes.",
    ]
    assert [(block.kind, block.level) for block in documents[0].blocks] == [
        ("term", 0),
        ("paragraph", 1),
    ]


def test_ids_are_row_numbers_unless_a_column_names_the_documents():
    def ids(table, **columns):
        return [document.id for document in read("a.csv", table, **columns)[0]]

    assert ids("id,Part,Price\n7,Nut,4\n8,Pin,2") == ["a.csv#1", "a.csv#2"]
    assert ids("id,Part,Price\n7,Nut,4\n8,Pin,2", id="part") == ["Nut", "Pin"]
    assert ids(f"id,Part,Notes\n7,Nut,{NOTE}\n7,Pin,{NOTE}") == ["7", "7#3"]


@pytest.mark.parametrize(
    ("table", "encoding"),
    [
        ('Teil,Preis\nTür,"4,50"\nNut,"1,20"', "utf-8-sig"),
        ("Teil;Preis\r\nTür;4,50\r\nNut;1,20\r\n;\r\n", "cp1252"),
        ("Preise, Mai\nTeil;Preis\nTür;4,50\nNut;1,20", "utf-8"),
        ("Teil\tPreis\nTür\t4,50\nNut\t1,20", "utf-16"),
    ],
)
def test_however_a_table_is_saved_it_gives_the_same_records(table, encoding):
    shown = ["Teil: Tür; Preis: 4,50", "Teil: Nut; Preis: 1,20"]
    assert lines("a.csv", table.encode(encoding)) == shown


def test_a_decimal_comma_is_no_delimiter_and_a_stray_comma_is_an_error():
    assert lines("a.csv", "Tür;4,50\nNut;1,20") == ["Tür: 4,50", "Nut: 1,20"]
    with pytest.raises(FileError, match="line 3: more cells than headings"):
        read("a.csv", "Name,Pay\nAnn,40\nBo,4,000")


def test_a_sheet_too_long_to_divide_gives_the_same_records(monkeypatch):
    monkeypatch.setattr(regions, "MAX_DIVIDED_ROWS", 3)
    rows = [[None, "Part", "Price"], *([None, f"Nut {'x' * n}", n] for n in range(1, 80))]
    stored = lines("a.xlsx", workbook(A=[*rows, ["Late", "Pin", 2]]))
    assert stored[0] == "Part: Nut x; Price: 1"
    assert stored[79:] == ["Part: Pin; Price: 2; Late"]


def test_repeated_headings_cannot_make_a_small_file_huge(monkeypatch):
    monkeypatch.setattr(opening, "FREE_EXPANSION_BYTES", 1000)
    monkeypatch.setattr(opening, "MAX_EXPANSION", 10)
    with pytest.raises(FileError, match="expands over"):
        read("a.csv", f"{'a' * 190},{'b' * 190},c\n" + "1,2,3\n" * 100)


@pytest.mark.parametrize("name", ["Fares.csv.gz", "Fares.CSV.GZ"])
def test_the_title_of_a_compressed_table_has_no_extension(name):
    (document,), _ = read(name, gzip.compress(b"Route,Fare\nHolm,4"))
    assert document.title == "Fares"

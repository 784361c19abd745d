import gzip
import json
import unicodedata
from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.saved import word, workbook
from services.indexer.formats import opening, prose
from services.indexer.formats.files import FileError
from shared.contracts.blocks import Block
from shared.contracts.collections import Document
from shared.documents.passages import opening as opening_of
from shared.documents.passages import passages_of
from tests.files import read

CAFE = "Zoë’s café, the first in town, closed in 1974.\nIt cost £5; “nobody” came."
MILL = "The mill, by the river, closed in 1974."
TABLE = f'id,title,text\n7,Café,"{CAFE}"\n8,Mill,"{MILL}"\n'
ROWS = [Document(id="7", title="Café", text=CAFE), Document(id="8", title="Mill", text=MILL)]
SAVED = {
    "clean": str.encode,
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac ends": lambda text: text.replace("\n", "\r").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "ligature": lambda text: text.replace("fi", "\ufb01").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
}


def texts(*arguments, **options):
    return [document.text for document in read(*arguments, **options)[0]]


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_however_a_file_is_saved_it_gives_the_same_documents(save):
    assert read("a.TXT", save(CAFE))[0] == [Document(id="a.TXT", title="a", text=CAFE)]
    assert read("a.csv", save(TABLE))[0] == ROWS
    page = f"<meta charset=utf-8><title>Café</title><nav>Home</nav><p>{CAFE}<script>x</script>"
    line = CAFE.replace("\n", " ")
    blocks = [Block(kind="paragraph", start=0, end=len(line))]
    assert read("a.htm", save(page))[0] == [
        Document(id="a.htm", title="Café", text=line, blocks=blocks)
    ]
    assert read("a.md", save(f"# Café\n{CAFE}"))[0] == read("a.md", f"# Café\n{CAFE}")[0]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.CSV", TABLE.replace("id,title,text", " ID , Title,TEXT")),
        ("a.csv", f'id;title;text\n7;Café;"{CAFE}"\n;;\n\n8;Mill;{MILL}'),
        ("a.csv", f'sep=|\nid|title|text\n7|Café|"{CAFE}"\n8|Mill|{MILL}'),
        ("a.csv", f"Closures, by year,\n\nText\n{TABLE}"),
        ("a.csv.gz", gzip.compress(f"Closures\n{TABLE}".encode())),
        ("a.tsv", f'\tid\ttitle\ttext\n\t7\tCafé\t"{CAFE}"\n\t8\tMill\t{MILL}'),
        ("a.csv", TABLE.replace("text", "What happened")),
        ("a.json", json.dumps([row.model_dump() for row in ROWS], indent=1)),
        ("a.json", json.dumps({"n": 2, "documents": [row.model_dump() for row in ROWS]})),
        ("a.json", "\n".join(row.model_dump_json() for row in ROWS)),
        (
            "a.jsonl",
            "\n".join(json.dumps({"ID": r.id, "Title": r.title, "Body": r.text}) for r in ROWS),
        ),
        (
            "a.xlsx",
            workbook(
                Data=[
                    ["Closures"],
                    [],
                    ["Id", "Title", "Text"],
                    [7.0, "Café", CAFE],
                    [],
                    [8, "Mill", MILL],
                ]
            ),
        ),
    ],
    ids=lambda value: value if len(value) < 9 else "",
)
def test_however_rows_are_laid_out_they_give_the_same_documents(name, content):
    assert read(name, content)[0] == ROWS


def test_one_column_needs_no_quotes_or_heading_and_rows_are_numbered():
    for content in (f"text\n{MILL}\n\n{MILL}", f"Notes\n{MILL}\n{MILL}"):
        assert [(d.id, d.text) for d in read("a.csv", content)[0]] == [
            ("a.csv#1", MILL),
            ("a.csv#2", MILL),
        ]
    assert texts("a.csv", "The mill closed in 1974.\nThe pier opened in 1901.")[0].endswith("1974.")
    assert texts("a.tsv", 'id\ttext\n1\t"Closed" said the sign') == ['"Closed" said the sign']


def test_flags_choose_the_text_and_a_doubt_names_the_flag():
    table = f'name,then,now\nMill,"{MILL}",It is a museum of wool now.'
    assert texts("a.csv", table) == [f"name: Mill; then: {MILL}; now: It is a museum of wool now."]
    assert texts("a.csv", table, text="NOW") == ["It is a museum of wool now."]
    assert texts("a.csv", table, text="name,now") == [
        "name: Mill; now: It is a museum of wool now."
    ]
    dated = workbook(A=[["mill", "closed"], ["Holm", datetime(1974, 5, 1)]])
    assert texts("a.xlsx", dated, text="*") == ["mill: Holm; closed: 1974-05-01"]
    with pytest.raises(FileError, match="no column is headed `later`"):
        read("a.csv", table, text="later")
    with pytest.raises(FileError, match="more than one column could be the text"):
        read("a.csv", "body,content\nA,B")
    for text, encoding in (("Мельница закрылась.", "cp1251"), ("Zoë’s café closed.", "mac_roman")):
        with pytest.raises(FileError, match=r"line 1: .*--encoding"):
            read("a.txt", text.encode(encoding))
        assert texts("a.txt", text.encode(encoding), encoding=encoding) == [text]


def test_what_is_left_out_of_a_workbook_is_noted():
    book = workbook(A=[["id", "text"], [1, MILL], [2, None]], Sums=[["a", "b"], [1, 2]])
    documents, notes = read("a.xlsx", book)
    assert [(d.id, d.text) for d in documents] == [("1", MILL), ("a.xlsx#3", "a: 1; b: 2")]
    assert notes == ["rows with no text were left out: 1, from sheet 'A', row 3 on."]
    documents, (note, _) = read("a.xlsx", book, text="text")
    assert len(documents) == 1
    assert note.startswith("a sheet was left out: sheet 'Sums', row 1")
    with pytest.raises(FileError, match="only: A, Sums"):
        read("a.xlsx", book, sheet="B")


def test_squad_and_trec_collections():
    paragraphs = [{"context": MILL, "qas": []}]
    squad = json.dumps({"version": "2", "data": [{"title": "Holm_Mill", "paragraphs": paragraphs}]})
    assert read("dev.json", squad)[0] == [Document(id="dev.json#1", title="Holm Mill", text=MILL)]
    trec = (
        "<DOC>\n<DOCNO> AP1 </DOCNO><FILEID>x</FILEID>\n<HEAD>Mill\nshuts</HEAD>\n"
        "<TEXT>\n<P>Wool &amp; more,\n1 < 2.</P><P>Gone.</P></TEXT></DOC>"
        '<doc id="B2"><date>1974</date> Bare.</doc>'
    )
    assert read("ap880212", trec)[0] == [
        Document(id="AP1", title="Mill shuts", text="Wool & more, 1 < 2.\n\nGone."),
        Document(id="B2", text="1974 Bare."),
    ]


def test_tables_in_word_and_html_become_lines_that_stand_alone():
    rows = [["Mill", "Built", "Closed"], ["Holm", "1840", "1974"]]
    expected = "Mills\n\nBefore.\n\nMill: Holm; Built: 1840; Closed: 1974"
    cells = "".join("<tr>" + "".join(f"<td>{cell}" for cell in row) for row in rows)
    assert texts("a.docx", word("Before.", rows, heading="Mills")) == [expected]
    page = f"<h1>Mills</h1>{'<div>' * 400}Before.<table>{cells}</table>"
    assert texts("a.html", page) == [expected]


@given(
    st.lists(st.sampled_from(["\f", "\n\n", "\r\n", " A b. ", "x" * 700]) | st.text(), max_size=12)
)
def test_any_text_round_trips_its_offsets_and_pages(pieces):
    text = "".join(pieces)
    (document,) = read("a.jsonl", json.dumps({"id": "a", "text": text}))[0]
    passages = list(passages_of(document))
    assert "".join("".join(p.text for p in passages).split()) == "".join(text.split())
    for passage in passages + ([opening_of(passages)] if passages else []):
        for start, end in passage.sentences:
            alone = passage.only((start, end)).evidence(0, end - start)
            assert alone == passage.evidence(start, end)
            assert text[alone.start : alone.end] == alone.sentence
            assert alone.page == (1 + text.count("\f", 0, alone.start) if "\f" in text else None)


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.xlsx", lambda: word("No."), "damaged"),
        ("a.txt.gz", lambda: gzip.compress(bytes(9_000_000)), "expands over 200 times"),
        ("a.txt.gz", lambda: gzip.compress(CAFE.encode())[:-9], "cut short"),
        ("a.txt", lambda: b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "line"),
        ("a.txt", lambda: "é\n".encode() + b"caf\xe9", "line 2: this is not UTF-8"),
        ("a.md", lambda: bytes(2_000_001), "the limit for its type is 2 MB"),
        ("a.html", lambda: "<div>" * 5000 + "Deep.", "nested too deeply"),
        ("a.json", lambda: "[" * 5000, "Invalid JSON"),
        ("a.csv", lambda: 'id,text\n1,"Open', "line 2: unexpected end of data"),
        ("a.csv", lambda: "id,text\n1,One, two", "line 2: more cells than headings"),
        ("a.sgml", lambda: "<DOC><DOCNO>1</DOCNO>", "no </DOC>"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(name, make, cause, monkeypatch):
    monkeypatch.setattr(prose, "MAX_TEXT_BYTES", 2_000_000)
    monkeypatch.setattr(opening, "FREE_EXPANSION_BYTES", 1_000_000)
    with pytest.raises(FileError, match=cause):
        read(name, make())

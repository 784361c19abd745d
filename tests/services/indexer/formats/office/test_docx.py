import io

import docx
import pytest
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml

from benchmarks.saved import word
from services.indexer.formats.office import docx as rewriting
from tests.files import read
from tests.services.indexer.formats.stored import lines

SPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:v="urn:schemas-microsoft-com:vml"'
)
UP, DOWN = (f'<w:vertAlign w:val="{place}script"/>' for place in ("super", "sub"))
LEVELS = (("decimal", "%1."), ("decimal", "%1.%2"), ("lowerLetter", "(%3)"))


def run(words, looks=""):
    return f'<w:r><w:rPr>{looks}</w:rPr><w:t xml:space="preserve">{words}</w:t></w:r>'


def paragraph(*parts, settings=""):
    runs = "".join(part if part.startswith("<") else run(part) for part in parts)
    return f"<w:p><w:pPr>{settings}</w:pPr>{runs}</w:p>"


def clause(level, words, more=""):
    numbering = f'<w:numPr><w:ilvl w:val="{level}"/><w:numId w:val="90"/></w:numPr>'
    return paragraph(words, settings=numbering + more)


def deleted(words):
    return f"<w:del><w:r><w:delText>{words}</w:delText></w:r></w:del>"


def field(name, state):
    return (
        f'<w:r><w:fldChar w:fldCharType="begin"><w:ffData>{state}</w:ffData></w:fldChar></w:r>'
        f'<w:r><w:instrText>{name}</w:instrText></w:r><w:r><w:fldChar w:fldCharType="end"/></w:r>'
    )


def symbol(code, font):
    return f'<w:r><w:sym w:font="{font}" w:char="{code}"/></w:r>'


def control(content, settings=""):
    return f"<w:sdt><w:sdtPr>{settings}</w:sdtPr><w:sdtContent>{content}</w:sdtContent></w:sdt>"


def cell(words, settings=""):
    return f"<w:tc><w:tcPr>{settings}</w:tcPr>{paragraph(words)}</w:tc>"


def row(*cells, settings=""):
    written = "".join(each if each.startswith("<") else cell(each) for each in cells)
    return f"<w:tr><w:trPr>{settings}</w:trPr>{written}</w:tr>"


def saved(*body, footnotes=()):
    document = docx.Document()
    document.element.body[:0] = list(parse_xml(f"<w:body {SPACES}>{''.join(body)}</w:body>"))
    levels = "".join(
        f'<w:lvl w:ilvl="{level}"><w:start w:val="1"/><w:numFmt w:val="{kind}"/>'
        f'<w:lvlText w:val="{text}"/></w:lvl>'
        for level, (kind, text) in enumerate(LEVELS)
    )
    document.part.numbering_part.element[:] = parse_xml(
        f'<w:numbering {SPACES}><w:abstractNum w:abstractNumId="90">{levels}</w:abstractNum>'
        '<w:num w:numId="90"><w:abstractNumId w:val="90"/></w:num></w:numbering>'
    )
    notes = "".join(
        f'<w:footnote w:id="{number}">{paragraph(words)}</w:footnote>'
        for number, words in enumerate(footnotes, 1)
    )
    part = Part(
        PackURI("/word/footnotes.xml"),
        "application/vnd.openxmlformats-officedocument.wordprocessingml.footnotes+xml",
        f"<w:footnotes {SPACES}>{notes}</w:footnotes>".encode(),
    )
    document.part.relate_to(part, docx.opc.constants.RELATIONSHIP_TYPE.FOOTNOTES)
    document.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    ("parts", "shown"),
    [
        (["It is £480", run("1", UP), " a year."], "It is £480 a year."),
        (["It is £480", run("1", '<w:position w:val="8"/>'), "."], "It is £480."),
        (["It is £4", run("80", '<w:position w:val="1"/>'), "."], "It is £480."),
        (["40 m", run("2", UP), " hold 10", run("6", UP)], "40 m² hold 10⁶"),
        (["H", run("2", DOWN), "O and 101", run("2", DOWN)], "H2O and 101₂"),
        (["AB", "<w:r><w:noBreakHyphen/></w:r>", "12"], "AB-12"),
        (["5 ", symbol("F06D", "Symbol"), "g at ", symbol("F02D", "Symbol"), "20"], "5 µg at −20"),
        (["7 ", run("m", '<w:rFonts w:ascii="Symbol"/>'), "g"], "7 µg"),
        (["Name: ", control(run("Click here."), "<w:showingPlcHdr/>")], "Name:"),
        (["Name: ", control(run("Ann"))], "Name: Ann"),
    ],
)
def test_a_line_is_stored_as_it_is_shown(parts, shown):
    assert lines("a.docx", saved(paragraph(*parts))) == [shown]


def test_what_is_struck_out_hidden_or_deleted_is_left_out():
    old = [run("£5", f"<w:{look}/>") for look in ("strike", "dstrike", "vanish")]
    new = f"<w:ins>{run('£9')}</w:ins>"
    (document,), notes = read("a.docx", saved(paragraph("Rent is ", *old, deleted("£8"), new, ".")))
    assert document.text == "Rent is £9."
    assert notes == [
        "text that is struck out was left out.",
        "text that is hidden, or struck out twice, was left out.",
    ]


def test_clauses_have_their_automatic_numbers_and_a_deleted_one_does_not_count():
    content = saved(
        clause(0, "Fees"),
        clause(1, "Pay monthly."),
        clause(2, "by card"),
        paragraph("A remark."),
        clause(0, "Notice"),
        clause(1, "Write to us."),
        clause(1, deleted("Or ring."), "<w:rPr><w:del/></w:rPr>"),
        clause(1, "Allow a month."),
    )
    assert lines("a.docx", content) == [
        "1. Fees",
        "1.1 Pay monthly.",
        "(a) by card",
        "A remark.",
        "2. Notice",
        "2.1 Write to us.",
        "2.2 Allow a month.",
    ]


def test_footnotes_come_last_less_those_whose_mark_is_gone():
    marks = [
        '<w:r><w:footnoteReference w:customMarkFollows="1" w:id="1"/><w:t>7</w:t></w:r>',
        '<w:del><w:r><w:footnoteReference w:id="2"/></w:r></w:del>',
        '<w:r><w:rPr><w:strike/></w:rPr><w:footnoteReference w:id="3"/></w:r>',
    ]
    content = saved(paragraph("It seats 370", *marks, "."), footnotes=["Adults.", "Gone.", "Old."])
    assert lines("a.docx", content) == ["It seats 370.", "Notes", "Adults."]


@pytest.mark.parametrize(
    ("off", "on"),
    [
        [
            field("FORMCHECKBOX", f'<w:checkBox><w:default w:val="0"/>{state}</w:checkBox>')
            for state in ("", "<w:checked/>")
        ],
        [control(run(sign)) for sign in "☐☒"],
        [symbol(code, "Wingdings") for code in ("F0A8", "F0FE")],
        [run(letter, '<w:rFonts w:ascii="Wingdings"/>') for letter in "oþ"],
    ],
    ids=["field", "control", "symbol", "font"],
)
def test_only_the_ticked_box_stands_as_the_answer(off, on):
    content = saved(paragraph("Meal: ", off, " Fish ", on, " Vegan"))
    assert lines("a.docx", content) == ["Meal: Vegan", "Not ticked: Fish."]


def test_a_drop_down_field_gives_what_was_chosen():
    entries = '<w:listEntry w:val="Small"/><w:listEntry w:val="Large"/>'
    chosen = field("FORMDROPDOWN", f'<w:ddList><w:result w:val="1"/>{entries}</w:ddList>')
    assert lines("a.docx", saved(paragraph("Size: ", chosen))) == ["Size: Large"]


def test_a_text_box_follows_the_paragraph_that_anchors_it():
    boxed = f"<v:textbox><w:txbxContent>{paragraph('Boxed.')}</w:txbxContent></v:textbox>"
    content = saved(paragraph("The fee ", f"<w:r><w:pict>{boxed}</w:pict></w:r>", "is £4."))
    assert lines("a.docx", content) == ["The fee is £4.", "Boxed."]


def test_each_cell_has_its_full_heading_and_no_row_is_lost_or_brought_back():
    rows = [
        row(cell("Route", '<w:vMerge w:val="restart"/>'), cell("Fare", '<w:gridSpan w:val="2"/>')),
        row(cell("", "<w:vMerge/>"), "Adult", "Child"),
        row("Holm", "£4", control(cell("£2"))),
        row("Gone", "£9", "£9", settings="<w:del/>"),
        control(row("Skye", "£5", "£3")),
    ]
    (document,), _ = read("a.docx", saved(f"<w:tbl>{''.join(rows)}</w:tbl>"))
    assert [
        [(each.heading, document.text[each.start : each.end]) for each in block.cells]
        for block in document.blocks
    ] == [
        [("Route", "Holm"), ("Fare Adult", "£4"), ("Fare Child", "£2")],
        [("Route", "Skye"), ("Fare Adult", "£5"), ("Fare Child", "£3")],
    ]


def test_one_long_cell_does_not_cost_a_table_its_headings():
    rows = [["Plan", "Price", "Terms"], ["Basic", "£4", "Words. " * 300], ["Plus", "£9", "None"]]
    assert lines("a.docx", word(rows))[1] == "Plan: Plus; Price: £9; Terms: None"


def test_a_table_in_a_cell_stays_under_that_cells_heading():
    inner = f"<w:tc><w:tbl>{row('Small', '£4')}{row('Large', '£6')}</w:tbl><w:p/></w:tc>"
    content = saved(f"<w:tbl>{row('Item', 'Prices', 'Shelf')}{row('Tea', inner, 'Top')}</w:tbl>")
    assert lines("a.docx", content) == ["Item: Tea; Prices: (Small: £4) (Large: £6); Shelf: Top"]


def test_struck_text_is_left_out_of_code_too():
    document = docx.Document()
    line = document.add_paragraph("port = ", document.styles.add_style("HTML Preformatted", 1))
    line.add_run("80").font.strike = True
    line.add_run("443")
    document.save(content := io.BytesIO())
    assert lines("a.docx", content.getvalue()) == ["port = 443"]


def test_a_heading_is_the_title_and_a_short_bold_line_is_a_heading():
    assert read("a.docx", word("Before.", heading="Mills"))[0][0].title == "Mills"
    (document,), _ = read("a.docx", saved(paragraph(run("Fees", "<w:b/>")), paragraph("Pay.")))
    assert [block.kind for block in document.blocks] == ["heading", "paragraph"]


def test_joining_the_runs_of_a_long_file_changes_no_text(monkeypatch):
    grey = '<w:color w:val="888888"/>'
    parts = ["It ", run("is ", grey), run("£3", "<w:strike/>"), "£4", "80", run("1", UP), " now."]
    monkeypatch.setattr(rewriting, "MANY_TAGS", 0)
    assert lines("a.docx", saved(paragraph(*parts))) == ["It is £480 now."]

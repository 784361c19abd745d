from tests.files import read
from tests.services.indexer.formats.stored import blocks_of, lines, open_document, text_style

STYLES = (
    text_style("up", 'style:text-position="super 58%"')
    + text_style("struck", 'style:text-line-through-style="solid"')
    + text_style("greek", 'style:font-name="Symbol"')
    + '<text:list-style style:name="L">'
    '<text:list-level-style-number text:level="1" style:num-format="1" style:num-suffix="."/>'
    '<text:list-level-style-number text:level="2" style:num-format="1" text:display-levels="2"/>'
    "</text:list-style>"
)


def saved(*body):
    return open_document("text", "".join(body), STYLES)


def span(style, words):
    return f'<text:span text:style-name="{style}">{words}</text:span>'


def paragraph(*parts):
    return f"<text:p>{''.join(parts)}</text:p>"


def listed(*items, settings='text:style-name="L"'):
    written = "".join(f"<text:list-item>{item}</text:list-item>" for item in items)
    return f"<text:list {settings}>{written}</text:list>"


def test_text_is_stored_as_it_is_shown():
    content = saved(
        '<text:p text:style-name="Title">Terms</text:p>',
        paragraph("It is ", span("struck", "£9"), "£480", span("up", "1"), "."),
        paragraph("Give 7 ", span("greek", "m"), "g to each m", span("up", "2"), "."),
    )
    (document,), notes = read("a.odt", content)
    assert blocks_of(document) == ["Terms", "It is £480.", "Give 7 µg to each m²."]
    assert (document.title, notes) == ("Terms", ["text that is struck out was left out."])


def test_a_list_keeps_count_across_a_remark_and_past_deleted_items():
    content = saved(
        f"<text:tracked-changes>{listed(paragraph('Deleted.'))}</text:tracked-changes>",
        listed(
            paragraph("Fees") + listed(paragraph("Pay."), settings=""),
            settings='text:style-name="L" text:continue-numbering="true"',
        ),
        paragraph("A remark."),
        listed(
            listed(paragraph("Pay on time."), settings=""),
            paragraph("Notice"),
            settings='text:style-name="L" text:continue-numbering="true"',
        ),
        listed(paragraph("Afresh")),
    )
    expected = ["1. Fees", "1.1 Pay.", "A remark.", "1.2 Pay on time.", "2. Notice", "1. Afresh"]
    assert lines("a.odt", content) == expected


def test_a_shapes_text_does_not_run_into_the_paragraph():
    shape = f"<draw:custom-shape>{paragraph('77 seats')}</draw:custom-shape>"
    assert lines("a.odt", saved(paragraph("Room 1", shape, " is free."))) == [
        "Room 1 is free.",
        "77 seats",
    ]


def test_only_the_ticked_box_stands_as_the_answer():
    forms = (
        '<office:forms><form:checkbox form:id="a" form:label="Fish"/>'
        '<form:checkbox form:id="b" form:label="Vegan" form:current-state="checked"/>'
        "</office:forms>"
    )
    boxes = (f'<draw:control draw:control="{name}"/>' for name in "ab")
    assert lines("a.odt", saved(forms, paragraph("Meal:", *boxes))) == [
        "Meal: Vegan",
        "Not ticked: Fish.",
    ]

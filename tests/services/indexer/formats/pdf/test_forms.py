import pytest

from tests.services.indexer.formats.pdf.printing import (
    Sheet,
    blocks,
    texts,
)

HEIGHT = 800


def form(labels, fields):
    """fpdf2 makes no fields, so this writes the file's objects itself."""
    content = " ".join(f"BT /F 10 Tf {x} {HEIGHT - y} Td ({text}) Tj ET" for x, y, text in labels)
    listed = " ".join(f"{5 + number} 0 R" for number in range(len(fields)))
    font = "<</Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>>>"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R/AcroForm<</Fields[{listed}]/DA(/F 10 Tf)/DR{font}>>>>",
        "<</Type/Pages/Kids[3 0 R]/Count 1>>",
        f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 {HEIGHT}]/Contents 4 0 R/Resources{font}"
        f"/Annots[{listed}]>>",
        f"<</Length {len(content)}>>stream\n{content}\nendstream",
        *(f"<</Type/Annot/Subtype/Widget/T(f{n}){field}>>" for n, field in enumerate(fields)),
    ]
    body = "".join(f"{n} 0 obj\n{each}\nendobj\n" for n, each in enumerate(objects, 1))
    return f"%PDF-1.7\n{body}trailer<</Root 1 0 R>>\n%%EOF".encode()


def rect(x, y, width):
    return f"/Rect[{x} {HEIGHT - y - 4} {x + width} {HEIGHT - y + 11}]"


def entry(x, y, value):
    return f"/FT/Tx/V({value}){rect(x, y, 120)}"


def button(x, y, is_on, flags=0):
    state = "/Yes" if is_on else "/Off"
    return f"/FT/Btn/Ff {flags}/V{state}/AS{state}/AP<</N<</Yes 4 0 R>>>>{rect(x, y, 12)}"


@pytest.mark.parametrize(("right", "down"), [(55, 0), (0, 17)], ids=["label left", "label above"])
def test_a_value_joins_its_own_label_and_an_empty_field_takes_none(right, down):
    filled = [(20, "Town", "Peel"), (210, "County", ""), (400, "Postcode", "IM5 1AB")]
    labels = [(x, 200, label) for x, label, _ in filled]
    fields = [entry(x + right, 200 + down, value) for x, _, value in filled]
    assert blocks(form(labels, fields)) == [
        ("field", "Town: Peel"),
        ("paragraph", "County"),
        ("field", "Postcode: IM5 1AB"),
    ]


def test_fields_in_rows_are_a_table():
    labels = [(50, 200, "Item"), (220, 200, "Count"), (390, 200, "Town")]
    rows = {217: ("Anchor", "2", "Peel"), 236: ("Oar", "4", "Erin")}
    fields = [
        entry(x, y, value)
        for y, row in rows.items()
        for (x, _, _), value in zip(labels, row, strict=True)
    ]
    assert texts(form(labels, fields)) == [
        "Item: Anchor; Count: 2; Town: Peel",
        "Item: Oar; Count: 4; Town: Erin",
    ]


def test_a_choice_gives_the_label_of_its_option():
    choice = f"/FT/Ch/Ff 131072/Opt[[(g)(Gold)][(s)(Silver)]]/V(s){rect(120, 200, 90)}"
    assert texts(form([(50, 200, "Plan")], [choice])) == ["Plan: Silver"]


@pytest.mark.parametrize("flags", [0, 32768], ids=["check boxes", "radio buttons"])
def test_what_is_ticked_is_told_from_what_is_not(flags):
    labels = [(50, 200, "Cover:"), (136, 200, "Basic"), (216, 200, "Full")]
    fields = [button(120, 200, False, flags), button(200, 200, True, flags)]
    assert texts(form(labels, fields)) == ["Cover: Full", "Not ticked: Basic."]


@pytest.mark.parametrize("look", ["typed", "stroke", "radio", "filled"])
def test_boxes_of_a_form_that_was_printed_to_pdf(look):
    sheet = Sheet()
    sheet.put(60, 200, "Cover:")
    outline = sheet.ellipse if look == "radio" else sheet.rect
    outline(120, 191, 10, 10)
    outline(200, 191, 10, 10, "F" if look == "filled" else "D")
    if look == "typed":
        sheet.put(202, 199, "X", size=9)
    elif look == "radio":
        sheet.ellipse(202.5, 193.5, 5, 5, "F")
    else:
        sheet.polyline([(202, 196), (204, 199), (208, 193)])
    sheet.put(135, 200, "Basic")
    sheet.put(215, 200, "Full")
    assert texts(sheet) == ["Cover: Full", "Not ticked: Basic."]

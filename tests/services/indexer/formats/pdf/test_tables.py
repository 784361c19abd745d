import pytest

from tests.services.indexer.formats.pdf.printing import (
    SENTENCES,
    Sheet,
    blocks,
    pages,
    stored,
    texts,
)

ROLES = [
    ["Role", "Duties", "Annual salary in pounds"],
    ["Harbour master", "Keeps the register of berths and answers for the port", "48,000"],
    ["Deputy warden of the eastern slipway", "Opens the gates", "31,500"],
    ["Clerk", "Collects dues. Writes to Douglas Port Authority Every Monday", "22,000"],
    ["Pilot", "Guides ships", "39,000"],
]
BORDERS = ["ALL", "NONE", "HORIZONTAL_LINES"]


def labelled(table):
    head, *rows = table
    return ["; ".join(f"{h}: {v}" for h, v in zip(head, row, strict=True) if v) for row in rows]


@pytest.mark.parametrize("borders", BORDERS)
@pytest.mark.parametrize("v_align", ["TOP", "MIDDLE", "BOTTOM"])
def test_wrapped_cells_stay_whole(borders, v_align):
    sheet = Sheet()
    style = {"borders_layout": borders, "v_align": v_align, "line_height": 14, "padding": 4}
    with sheet.table(ROLES, width=340, col_widths=(5, 8, 4), text_align="LEFT", **style):
        pass
    assert blocks(sheet) == [("row", row) for row in labelled(ROLES)]


def test_each_cell_knows_its_heading_and_place():
    sheet = Sheet()
    sheet.put_rows(200, [["Town", "Founded", "Mayor"], ["Peel", "", "Ann"], ["Erin", "1300", ""]])
    document, notes = stored(sheet)
    cells = [
        [(c.heading, document.text[c.start : c.end]) for c in b.cells] for b in document.blocks
    ]
    assert cells == [[("Town", "Peel"), ("Mayor", "Ann")], [("Town", "Erin"), ("Founded", "1300")]]
    assert notes == []


@pytest.mark.parametrize("borders", BORDERS)
def test_merged_cells_and_two_rows_of_headings(borders):
    sheet = Sheet()
    with sheet.table(borders_layout=borders, num_heading_rows=2, text_align="CENTER") as table:
        row = table.row()
        row.cell("Coast", rowspan=2)
        row.cell("Summer", colspan=2)
        row.cell("Winter", colspan=2)
        table.row(["Adult", "Child"] * 2)
        row = table.row()
        row.cell("North", rowspan=2)
        for fare in ("12", "6", "9", "4"):
            row.cell(fare)
        table.row(["20", "10", "18", "8"])
    head = ["Coast", "Summer Adult", "Summer Child", "Winter Adult", "Winter Child"]
    fares = [["North", "12", "6", "9", "4"], ["North", "20", "10", "18", "8"]]
    assert texts(sheet) == labelled([head, *fares])


@pytest.mark.parametrize("borders", BORDERS)
@pytest.mark.parametrize("repeats", [0, 1])
@pytest.mark.parametrize("has_figures", [False, True])
def test_a_table_keeps_its_headings_across_pages(borders, repeats, has_figures):
    rows = [
        [f"Valve {chr(65 + n % 26)}", ("Acme", "Holm Ltd")[n % 2], str(n) if has_figures else "Yes"]
        for n in range(80)
    ]
    table = [["Part", "Maker", "Stock"], *rows]
    sheet = Sheet()
    with sheet.table(table, borders_layout=borders, repeat_headings=repeats):
        pass
    found = pages(sheet)
    assert len(found) == 3 and all(found)
    assert [row for page in found for row in page] == labelled(table)


def test_a_cell_that_is_cut_by_the_end_of_a_page_is_made_whole():
    sheet = Sheet()
    sheet.put_rows(680, [["Role", "Duties", "Pay"], ["Clerk", "Collects all of the", "22"]])
    sheet.add_page()
    sheet.put_rows(130, [["", "harbour dues"], ["Pilot", "Guides ships", "39"]], headed=False)
    assert pages(sheet) == [
        ["Role: Clerk; Duties: Collects all of the harbour dues; Pay: 22"],
        ["Role: Pilot; Duties: Guides ships; Pay: 39"],
    ]


@pytest.mark.parametrize("third", [["Town", "Peel", "Erin", "Bride"], ["Age", "31", "44", "9"]])
def test_a_table_that_is_stored_column_by_column_is_read_by_rows(third):
    columns = [["Name", "Ann", "Bob", "Cy"], ["Team", "Sales", "Legal", "Sales"], third]
    sheet = Sheet()
    for x, column in zip((60, 200, 340), columns, strict=True):
        sheet.put_rows(200, [[text] for text in column], xs=(x,), step=15)
    assert texts(sheet) == labelled(list(zip(*columns, strict=True)))


def test_a_table_of_sentences_is_not_taken_for_columns_of_text():
    table = [["Problem", "Remedy"], SENTENCES[:2], SENTENCES[2:4], SENTENCES[4:]]
    sheet = Sheet()
    style = {"v_align": "TOP", "text_align": "LEFT", "line_height": 14, "padding": 6}
    with sheet.table(table, borders_layout="NONE", **style):
        pass
    assert texts(sheet) == labelled(table)


def test_an_invoice_has_blocks_rows_and_totals():
    sheet = Sheet()
    sheet.put_rows(130, [["Customer"], ["Ann Kelly"], ["Mill Road"], ["Peel"]], step=14)
    dates = [["Invoice no: 4471"], ["Date: 3 May 2024"], ["Due: 2 June 2024"]]
    sheet.put_rows(130, dates, xs=(340,), step=14, headed=False)
    items = [["Item", "Price", "Amount"], ["Rope", "£10", "£20"], ["Oar", "£35", "£35"]]
    sheet.put_rows(210, [*items, ["", "Subtotal", "£55"], ["", "VAT 20%", "£11"]])
    assert texts(sheet) == [
        *["Customer", "Ann Kelly", "Mill Road", "Peel"],
        *(text for (text,) in dates),
        *labelled(items),
        *["Subtotal: £55", "VAT 20%: £11"],
    ]


def test_a_currency_sign_that_stands_apart_joins_its_amount():
    sheet = Sheet()
    rows = [["Item", "", "Budget"], ["Fuel", "$", "1,200"], ["Rope", "", "700"]]
    sheet.put_rows(200, rows, xs=(60, 200, 260))
    assert texts(sheet) == ["Item: Fuel; Budget: $1,200", "Item: Rope; Budget: 700"]


def test_cells_that_run_into_each_other_get_a_note():
    rows = [["Part", "Stock", "Price"], *([name, "12", "30"] for name in ("Oar", "Pin", "Cap"))]
    sheet = Sheet()
    sheet.put_rows(200, [*rows, ["Bolt", "1,200,000.00 4,500.00"], rows[1]], xs=(60, 200, 260))
    assert stored(sheet)[1] == [
        "some cells of a table on page 1 run into each other, and may have the wrong heading."
    ]


def test_a_spreadsheets_figure_is_parted_from_the_text_hard_against_it():
    table = [["Month", "Units", "Seller"], ["May", "5", "Ann Kelly"], ["June", "105", "Bob Quine"]]
    sheet = Sheet()
    sheet.put_rows(200, table[:1], xs=(60, 130, 200))
    for y, (month, units, seller) in zip((215, 230), table[1:], strict=True):
        sheet.put(60, y, month)
        sheet.put(197 - sheet.get_string_width(units), y, units)
        sheet.put(200, y, seller)
    assert texts(sheet) == labelled(table)


def test_a_table_that_ends_high_on_its_page_gives_the_next_no_headings():
    towns = [["Town", "Berths", "Warden"], ["Peel", "40", "Ann"], ["Erin", "12", "Bob"]]
    boats = [["Boat", "Colour", "Port"], ["Tern", "Red", "Peel"], ["Gull", "Blue", "Erin"]]
    sheet = Sheet()
    sheet.put_rows(130, towns)
    sheet.add_page()
    sheet.put_rows(130, boats, headed=False)
    assert pages(sheet) == [labelled(towns), labelled(boats)]


def test_the_heading_of_an_empty_column_is_not_lost():
    sheet = Sheet()
    with sheet.table([["Name", "Boat", "Signature"], ["Ann", "Tern", ""]]):
        pass
    assert texts(sheet) == ["Signature", "Name: Ann; Boat: Tern"]

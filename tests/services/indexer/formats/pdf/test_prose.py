from itertools import zip_longest

import pytest

from tests.services.indexer.formats.pdf.printing import (
    SENTENCES,
    Sheet,
    blocks,
    stored,
    texts,
)

TITLE = "The Holm Harbour Newsletter for the Spring"


def test_headings_have_levels_and_lists_have_items():
    sheet = Sheet()
    sheet.put(60, 120, "Harbour guide", "B", 20)
    sheet.put(60, 150, SENTENCES[0])
    sheet.put(60, 180, "What to bring", "B", 14)
    sheet.put_rows(200, [["1.", "A rope"], ["2.", "two fenders"]], xs=(60, 80), headed=False)
    assert blocks(sheet) == [
        ("heading", "Harbour guide"),
        ("paragraph", SENTENCES[0]),
        ("heading", "What to bring"),
        ("item", "1. A rope"),
        ("item", "2. two fenders"),
    ]
    assert [b.level for b in stored(sheet)[0].blocks if b.kind == "heading"] == [1, 2]


def test_bullets_that_are_drawn_begin_items():
    sheet = Sheet()
    for y, item in ((200, "round fenders"), (214, "long ropes")):
        sheet.ellipse(60, y - 6, 4, 4, "F")
        sheet.put(72, y, item)
    assert blocks(sheet) == [("item", "- round fenders"), ("item", "- long ropes")]


@pytest.mark.parametrize("count", [2, 3])
@pytest.mark.parametrize("by_row", [False, True], ids=["by column", "by row"])
def test_columns_are_read_one_after_the_other_under_their_title(count, by_row):
    sheet = Sheet()
    sheet.put(60, 120, TITLE, "B", 20)
    stories = [" ".join(SENTENCES[n : n + 4]) for n in range(count)]
    columns = [
        [(60 + n * 480 / count, 160 + 14 * row, line) for row, line in enumerate(lines)]
        for n, lines in enumerate(sheet.wrapped(story, 480 / count - 15) for story in stories)
    ]
    for group in zip_longest(*columns) if by_row else columns:
        for placed in filter(None, group):
            sheet.put(*placed)
    title, *rest = texts(sheet)
    assert (title, " ".join(rest)) == (TITLE, " ".join(stories))


@pytest.mark.parametrize("width", [110, 130, 150])
def test_the_wide_spaces_of_narrow_justified_columns_make_no_table(width):
    sheet = Sheet()
    story = " ".join(SENTENCES)
    for x in (60, 80 + width, 100 + 2 * width):
        sheet.set_xy(x, 150)
        sheet.multi_cell(width, 14, story, align="J")
    assert " ".join(texts(sheet)) == " ".join([story] * 3)


def test_text_that_flows_round_a_box_stays_whole():
    sheet = Sheet()
    aside = ["The pier is the longest one", "on the island, and it was", "built of oak from Wales."]
    sheet.put_rows(200, [[line] for line in aside], xs=(390,), step=14, headed=False)
    story = " ".join(SENTENCES)
    narrow = sheet.wrapped(story, 300)[:3]
    lines = narrow + sheet.wrapped(story.removeprefix(" ".join(narrow)).strip(), 480)
    sheet.put_rows(200, [[line] for line in lines], step=14, headed=False)
    assert sorted(texts(sheet)) == sorted([story, " ".join(aside)])


@pytest.mark.parametrize(
    ("before", "mark", "expected"),
    [
        ("It costs £480", "1", "It costs £480 in all."),
        ("It holds 480", "1", "It holds 480 in all."),
        ("It holds 480", "7", "It holds 480⁷ in all."),
        ("It holds 10", "6", "It holds 10⁶ in all."),
        ("It weighs 10", "-4", "It weighs 10⁻⁴ in all."),
        ("It covers 25 m", "2", "It covers 25 m² in all."),
        ("It came 3", "rd", "It came 3rd in all."),
    ],
)
def test_raised_figures_never_join_the_number_before_them(before, mark, expected):
    sheet = Sheet()
    right = sheet.put(sheet.put(60, 200, before), 196, mark, size=7)
    sheet.put(right, 200, " in all.")
    sheet.put(sheet.put(60, 697, "1", size=6) + 2, 700, "Including tax.", size=9)
    assert texts(sheet) == [expected, "¹ Including tax."]


def test_an_exponent_that_is_broken_after_its_minus_is_made_whole():
    sheet = Sheet()
    sheet.put(sheet.put(60, 200, "The pressure in the tank is never above 10"), 196, "-", size=7)
    sheet.put(sheet.put(60, 210, "4", size=7), 214, " bar in winter.")
    assert texts(sheet) == ["The pressure in the tank is never above 10⁻⁴ bar in winter."]


def test_struck_text_is_left_out_with_a_note_and_underlined_text_is_kept():
    sheet = Sheet()
    sheet.set_y(200)
    for text, style in (("The fee is ", ""), ("£300", "S"), (" ", ""), ("£350", "U"), (".", "")):
        sheet.set_font(style=style)
        sheet.write(text=text)
    document, notes = stored(sheet)
    assert document.text.strip() == "The fee is £350."
    assert notes == ["text that is struck out on page 1 was left out."]


def test_lists_side_by_side_are_read_one_after_the_other():
    sheet = Sheet()
    for x, items in ((60, ["Cheap", "Slow to build"]), (320, ["Costly", "Quick"])):
        for y, item in zip((200, 222), items, strict=True):
            sheet.ellipse(x, y - 6, 4, 4, "F")
            sheet.put(x + 12, y, item)
    assert texts(sheet) == ["- Cheap", "- Slow to build", "- Costly", "- Quick"]


def test_clauses_with_a_wide_tab_after_their_numbers_are_items():
    clauses = [["1.", "The tenant pays rent:"], ["(a)", "monthly; and"], ["(b)", "by transfer."]]
    sheet = Sheet()
    sheet.put_rows(200, clauses, xs=(60, 140), headed=False)
    assert blocks(sheet) == [("item", " ".join(clause)) for clause in clauses]


@pytest.mark.parametrize("count", [2, 3, 4])
@pytest.mark.parametrize("align", ["LEFT", "JUSTIFY"])
def test_columns_full_of_names_keep_their_order(count, align):
    lives = [
        f"Edith Callow Kermode ({1800 + n} to {1870 + n}) was a Manx Surveyor. Kermode studied at "
        f"King William College. In {1825 + n} Kermode married Hugh Quilliam Christian."
        for n in range(28)
    ]
    sheet = Sheet()
    with sheet.text_columns(ncols=count, gutter=20, text_align=align, line_height=1.2) as columns:
        columns.write("\n".join(lives))
    assert stored(sheet)[0].text.split() == " ".join(lives).split()


def test_a_single_line_in_the_last_column_is_read_last():
    sheet = Sheet()
    story = " ".join(SENTENCES)
    *lines, last = sheet.wrapped(story, 220)
    sheet.put_rows(200, [[line] for line in lines], step=14, headed=False)
    sheet.put(310, 200, last)
    assert texts(sheet) == [story]

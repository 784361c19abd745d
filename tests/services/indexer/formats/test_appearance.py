"""Raised, struck and ticked text, in HTML and Markdown."""

import pytest

from tests.files import read

STRUCK = ["text that is struck out was left out."]


def stored(name, source):
    (document,), notes = read(name, source)
    return document.text, notes


@pytest.mark.parametrize("name", ["a.html", "a.md"])
@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("The fee is £480<sup>1</sup> a year.", "The fee is £480 a year."),
        ("The fee is £10<sup>2</sup>.", "The fee is £10."),
        ("It opened in 1987.<sup>3</sup> It shut.", "It opened in 1987. It shut."),
        ("By Ana Holt<sup>1,2</sup> alone.", "By Ana Holt alone."),
        ("It holds 10<sup>6</sup> litres.", "It holds 10⁶ litres."),
        ("It is 3 × 10<sup>-4</sup> m<sup>2</sup>.", "It is 3 × 10⁻⁴ m²."),
        ("Up to 2<sup>n</sup> keys.", "Up to 2^n keys."),
        ("On the 4<sup>th</sup> day.", "On the 4th day."),
        # With no note of that number, it may be a power.
        ("It has 215<sup>2</sup> berths.", "It has 215² berths."),
    ],
)
def test_raised_figures_never_join_a_number(name, source, text):
    assert stored(name, source) == (text, [])


@pytest.mark.parametrize(
    "power",
    [
        "<sup><sup>6</sup></sup>",
        "<sup style='vertical-align: super'>6</sup>",
        "<sup><span style='vertical-align: super'>6</span></sup>",
        "<span style='vertical-align: super'><sup>6</sup></span>",
    ],
)
def test_a_figure_that_is_raised_twice_over_is_one_power(power):
    assert stored("a.html", f"It holds 10{power} litres.") == ("It holds 10⁶ litres.", [])


def test_a_mark_after_a_number_goes_if_it_has_a_note():
    source = "<p>It has 215<sup>2</sup> berths.<p><sup>2</sup> Counted in May."
    assert stored("a.html", source)[0] == "It has 215 berths.\n\n² Counted in May."
    linked = "<p>It has 10<a href='#n2'><sup>2</sup></a> berths."
    assert stored("a.html", linked)[0] == "It has 10 berths."
    assert (
        stored("a.md", "It is £480[^1].\n\n[^1]: With tax.")[0] == "It is £480.\n\n[^1]: With tax."
    )


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("a.html", "It is <del>£90</del> £70."),
        ("a.html", "It is <s><b>£90</b></s> £70."),
        ("a.html", "It is <span style='text-decoration: line-through'>£90</span> £70."),
        (
            "a.html",
            "<style>.was{text-decoration:line-through}</style>It is <i class=was>£90</i> £70.",
        ),
        ("a.md", "It is ~~£90~~ £70."),
        ("a.md", "It is <del>£90</del> £70."),
    ],
)
def test_struck_text_is_left_out_with_a_note(name, source):
    assert stored(name, source) == ("It is £70.", STRUCK)


def test_a_struck_cell_leaves_the_others_under_their_headings():
    table = "<table><tr><th>Item<th>Was<th>Now<tr><td>Mug"
    table += "<td style='text-decoration:line-through'>9<td>7"
    assert stored("a.html", table)[0] == "Item: Mug; Now: 7"


def test_code_in_markdown_is_stored_as_written():
    source = "Write `~~this~~` or\n\n```\n~~this~~ and x<sup>2</sup>\n```\n"
    assert stored("a.md", source) == (source, [])


def test_only_the_ticked_control_stands_beside_its_label():
    form = (
        "<form><p>Room: <label><input type=radio> Single</label> <label><input type=radio checked>"
        " Twin</label><p>Guest: <input value='Ana Holt'></form>"
    )
    assert stored("a.html", form)[0] == "Room: Twin\n\nNot ticked: Single.\n\nGuest: Ana Holt"


def test_controls_that_only_switch_tabs_are_no_choices():
    tabs = (
        "<div><input type=radio checked><input type=radio><label>Linux</label> <label>Mac</label>"
    )
    assert stored("a.html", tabs)[0] == "Linux Mac"

import pytest

from services.indexer.formats.office.rtf import TRACKED_NUMBERS
from services.indexer.formats.office.symbols import UNKNOWN_SIGNS
from services.indexer.formats.ticks import UNKNOWN_TICKS
from tests.files import read
from tests.services.indexer.formats.stored import blocks_of

HEAD = (
    r"{\rtf1\ansi{\fonttbl{\f0\froman Times;}{\f1\froman\fcharset0 Symbol;}}"
    r"{\stylesheet{\s0\f0 Normal;}{\s1\f0\fs28 Heading 1;}}"
)
SHAPE = (
    r"{\shp{\*\shpinst{\sp{\sn shapeType}{\sv 202}}{\shptxt \pard Boxed {\b 77}.\par}}"
    r"{\shprslt{\*\do\dptxbx{\dptxbxtext Boxed 77.\par}}}}"
)


def field(name, state=""):
    return r"{\field{\*\fldinst " + name + r" {\*\formfield{" + state + r"}}}{\fldrslt}}"


def boxes(off, on):
    return f"Meal: {field('FORMCHECKBOX', off)} Fish {field('FORMCHECKBOX', on)} Vegan"


@pytest.mark.parametrize(
    ("body", "shown", "notes"),
    [
        (r"It is \'a3480{\super 1} for 40 m{\super 2}.", ["It is £480 for 40 m²."], []),
        (r"It is \'a3480{\up8 1}.", ["It is £480."], []),
        (r"It is {\strike 5}9.", ["It is 9."], ["text that is struck out was left out."]),
        (
            r"It is {\deleted 5}{\revised 9}.",
            ["It is 9."],
            [TRACKED_NUMBERS, "text that is struck out was left out."],
        ),
        (rf"The fee {SHAPE}is 4.\par Next.", ["The fee is 4.", "Boxed 77.", "Next."], []),
        (boxes(r"\ffres25\ffdefres0", r"\ffres1"), ["Meal: Vegan", "Not ticked: Fish."], []),
        (boxes("", ""), ["Meal: Fish Vegan"], [UNKNOWN_TICKS]),
        (
            "Size: " + field("FORMDROPDOWN", r"\ffres1{\*\ffl Small}{\*\ffl Large}"),
            ["Size: Large"],
            [],
        ),
        (r"Give 5 {\f1\u61549?}g.", ["Give 5 µg."], []),
        (r"Give 5 {\f1 m}g.", ["Give 5 mg."], [UNKNOWN_SIGNS]),
    ],
)
def test_text_is_stored_as_it_is_shown_or_else_noted(body, shown, notes):
    (document,), told = read("a.rtf", HEAD + body + r"\par}")
    assert (blocks_of(document), told) == (shown, notes)


def test_a_style_that_is_named_as_a_heading_is_one():
    (document,), _ = read("a.doc", HEAD + r"\pard\s1 Fees\par\pard\s0 Pay.\par}")
    assert (document.title, document.blocks[0].level) == ("Fees", 1)


def test_a_file_that_is_cut_short_is_noted():
    assert read("a.rtf", HEAD + "It is 4")[1] == [
        "it seems to be cut short, so its end may be missing."
    ]

import pytest

from services.indexer.formats.composing import compose
from services.indexer.formats.pieces import Piece


def stored(*pieces):
    _, text, blocks = compose("", pieces)
    return [text[block.start : block.end] for block in blocks]


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        (["Meal: ☐ Fish ☑ Vegan"], ["Meal: Vegan", "Not ticked: Fish."]),
        (["Pets: Yes ☐ No ☒"], ["Pets: No", "Not ticked: Yes."]),
        (["Smoker? [ ] Yes [x] No"], ["Smoker? No", "Not ticked: Yes."]),
        (["☐ Tea", "☒ Coffee", "☐ Milk", "End."], ["- Coffee", "Not ticked: Tea, Milk.", "End."]),
        (
            ["Car: ☒ Yes ☐ No Van: ☐ Yes ☐ No"],
            ["Car: Yes", "Not ticked: No.", "Van: nothing is ticked", "Not ticked: Yes, No."],
        ),
        (["Meal: ☐ Fish ☐ Vegan"], ["Meal: ☐ Fish ☐ Vegan"]),
        (["Take the item [x] from the list."], ["Take the item [x] from the list."]),
    ],
)
def test_only_what_is_ticked_stays_in_its_place(written, shown):
    assert stored(*(Piece("paragraph", words) for words in written)) == shown


def test_a_bare_box_in_a_table_is_put_in_words():
    row = Piece("row", cells=[("Item", "Alarm"), ("Fitted", "☒"), ("Tested", "☐")])
    assert stored(row) == ["Item: Alarm; Fitted: ticked; Tested: not ticked"]

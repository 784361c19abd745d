import pytest

from services.indexer.formats.grids.cells import GridCell
from services.indexer.formats.grids.rows import table_pieces
from shared.documents.views import row_text


def grid(*written):
    """A cell that is "<" is merged with the one to its left, and "^" with the one above."""
    rows = []
    for line in written:
        rows.append(row := [])
        for at, text in enumerate(line.split("|")):
            if text in ("<", "^"):
                row.append(row[-1] if text == "<" else rows[-2][at])
            else:
                row.append(GridCell(text.strip("*"), is_bold=text.startswith("*")))
    return rows


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        (
            ["Route|Fare|<", "^|Adult|Child", "Holm|4|2", "^|5|<"],
            ["Route: Holm; Fare Adult: 4; Fare Child: 2", "Route: Holm; Fare Adult, Fare Child: 5"],
        ),
        (["Town|2023|2024", "Holm|15|19"], ["Town: Holm; 2023: 15; 2024: 19"]),
        (["Tea|Price per 100 g", "Assam|4"], ["Tea: Assam; Price per 100 g: 4"]),
        (["Invoice|INV-1234", "Total|45"], ["Invoice: INV-1234", "Total: 45"]),
        (["Owner|Ann", "Phone|555 0101"], ["Owner: Ann", "Phone: 555 0101"]),
        (["*Chair|Ann", "*Clerk|Bo"], ["Chair: Ann", "Clerk: Bo"]),
        (
            ["Item|Price|Unit", "Fruit|<|<", "Pear|5|kg", "Item|Price|Unit", "Net of tax.|<|<"],
            ["Fruit", "Item: Pear; Price: 5; Unit: kg", "Net of tax."],
        ),
        (["Ann|Sales|45", "Bo|IT|39"], ["Ann; Sales; 45", "Bo; IT; 39"]),
    ],
)
def test_each_row_makes_sense_alone(written, shown):
    assert [p.words or row_text(p.cells) for p in table_pieces(grid(*written))] == shown

"""A row of figures as a line of JSON."""

import json
from collections.abc import Mapping

# A name, and figures by theirs.
Row = tuple[str, dict[str, float]]


def print_row(name: str, figures: Mapping[str, float]) -> None:
    rounded = {figure: float(f"{value:.5g}") for figure, value in figures.items()}
    print(json.dumps({"benchmark": name, **rounded}), flush=True)

"""Options that several training commands take."""

from pathlib import Path
from typing import Annotated

from typer import Option

Data = Annotated[Path | None, Option(help="A folder of public data; see docs/guides/training.md.")]
PublicData = Annotated[Path, Option(help="A folder of public data; see docs/guides/training.md.")]
Manuals = Annotated[Path, Option(help="Where Debian's packages of the manuals were unpacked.")]
Scratch = Annotated[Path, Option(help="A data folder in which to keep the collections.")]
Questions = Annotated[Path | None, Option(help="Your own labelled questions.")]
Out = Annotated[Path, Option(help="Where to write the model.")]
Limit = Annotated[int, Option(min=1, help="Fit on at most this many questions, evenly spread.")]

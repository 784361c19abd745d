"""Which column holds which field, and where in a table the headings are."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from services.indexer.formats.decoding import tidy
from services.indexer.formats.files import File, FileError

# A row's place in its file, such as "line 7", with its fields.
Row = tuple[str, dict[str, Any]]

ALL_COLUMNS = "*"
SAMPLE_ROWS = 50


@dataclass(frozen=True)
class Layout:
    """Each field with the headings that stand for it, in lower case. The first is the main one.

    Where it `takes_records`, a row that lacks the main field is itself that field. The
    cells that no field takes are then given too, by their headings, as the field `metadata`.
    """

    headings: Mapping[str, Sequence[str]]
    takes_records: bool = False

    @property
    def main(self) -> str:
        return next(iter(self.headings))

    def wanted(self, file: File, field: str) -> Sequence[str]:
        chosen = file.read_options.columns.get(field)
        if chosen in (None, ALL_COLUMNS):
            return self.headings[field]
        return [plain(name) for name in (chosen, *str(chosen).split(","))]

    def known_among(self, file: File, cells: Iterable[str]) -> int:
        """How many fields these cells could be the headings of."""
        names = set(map(plain, cells))
        return sum(not names.isdisjoint(self.wanted(file, field)) for field in self.headings)

    def match(self, file: File, headings: Sequence[str], place: str) -> dict[str, list[int]]:
        """The columns of each field. Only the main one, and only by choice, may have several."""
        names, found = list(map(plain, headings)), {}
        for field in self.headings:
            chosen, wanted = file.read_options.columns.get(field), self.wanted(file, field)
            at = [i for name in dict.fromkeys(wanted) for i, n in enumerate(names) if n == name]
            if chosen == ALL_COLUMNS and field == self.main:
                at = list(range(len(names)))
            elif chosen and not at and chosen.isdecimal() and 0 < int(chosen) <= len(names):
                at = [int(chosen) - 1]
            elif (
                chosen
                and len({names[i] for i in at}) < len({*wanted[1:]})
                and wanted[0] not in names
            ):
                # One flag serves a folder, in which other files may have the usual heading.
                at = [i for i, name in enumerate(names) if name in self.headings[field]][:1]
                if not at:
                    raise self.doubt(
                        file, headings, place, f"no column is headed `{chosen}`", field
                    )
            elif not chosen:
                at = [i for i in at if names[i] == field] or at
                if len(at) > 1 and (field == self.main or names[at[0]] == names[at[1]]):
                    cause = f"more than one column could be the {field}"
                    raise self.doubt(file, headings, place, cause, field)
            if at:
                found[field] = at if field == self.main else at[:1]
        return found

    def doubt(
        self, file: File, headings: Sequence[str], place: str, cause: str = "", field: str = ""
    ) -> FileError:
        cause, field = cause or f"no column is headed `{self.main}`", field or self.main
        listed = ", ".join(heading.strip()[:40] for heading in headings[:20] if heading.strip())
        listed = listed or "none"
        every = f", or --text-column '{ALL_COLUMNS}' for whole rows" if field == "text" else ""
        return file.error(
            f"{cause}. There are: {listed}. Choose with --{field}-column NAME{every}.", place
        )


@lru_cache(maxsize=1000)
def plain(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", tidy(heading[:200]).strip().casefold())


def joined(headings: Sequence[str], cells: Sequence[Any], columns: Sequence[int]) -> Any:
    """One cell as it is; several as a sentence, each under its heading."""
    if len(columns) == 1:
        return cells[columns[0]]
    filled = [i for i in columns if cells[i] not in ("", None)]
    return "; ".join(f"{headings[i]}: {cells[i]}" if headings[i] else f"{cells[i]}" for i in filled)


def other_cells(
    headings: Sequence[str], cells: Sequence[Any], columns: Mapping[str, Sequence[int]]
) -> dict[str, Any]:
    """Those that are not a field by themselves. Several that make up one text are each kept."""
    taken = {at[0] for at in columns.values() if len(at) == 1}
    return {name: cells[i] for i, name in enumerate(headings) if i not in taken}


def find_header(file: File, layout: Layout, sample: Sequence[Sequence[str]]) -> int:
    """The row with the most known headings among those above the data; else the first full one."""
    widths = [sum(map(bool, cells)) for cells in sample]
    first_full = next(i for i, width in enumerate(widths) if 2 * width > max(widths))

    def merit(i: int) -> tuple[int, int]:
        known = layout.known_among(file, sample[i])
        may_follow = all(width < widths[i] or width == 1 for width in widths[:i]) or known > 1
        return (known, widths[i]) if known and may_follow else (0, 0)

    best = max(range(len(sample)), key=merit)
    is_title = (
        widths[best] == 1 < widths[first_full]
        and best < first_full
        and all(width > 1 for width in widths[first_full:])
    )
    return best if merit(best) > (0, 0) and not is_title else first_full

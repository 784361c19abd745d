"""Look-ups generated from tables: a few rows, and a question about one cell."""

import random
import re
from dataclasses import dataclass

from services.answer_assembly.training.reader.generated.cases import Case, table_case
from services.answer_assembly.training.reader.generated.table_questions import (
    ask_for_cell,
    ask_for_row,
)
from shared.language.terms import content_terms, words

MAX_CELL_CHARACTERS = 70
ABSENT_ROW_SHARE = 0.22
ABSENT_COLUMN_SHARE = 0.06
REVERSE_SHARE = 0.15
# Small excerpts are cheap. A few large ones keep the reader used to a whole passage of rows.
ROW_COUNTS = (1, 2, 2, 3, 3, 3, 4, 4, 5, 7)
OTHER_COLUMN_COUNTS = (0, 1, 1, 2, 2, 3, 4)

_CELL_EDGE = re.compile(r"(?<!\\)\|")


@dataclass(frozen=True)
class Table:
    title: str
    headings: list[str]
    rows: list[list[str]]

    @classmethod
    def from_markdown(cls, title: str, text: str) -> "Table":
        headings, *rest = (
            [cell.strip() for cell in _CELL_EDGE.split(line)[1:-1]] for line in text.split("\n")
        )
        return cls(title, headings, [row for row in rest[1:] if len(row) == len(headings)])

    def naming_columns(self) -> list[int]:
        """Columns whose values tell the rows apart, those with names before those with numbers."""
        columns = [[row[column] for row in self.rows] for column in range(len(self.headings))]
        return sorted(
            (i for i, values in enumerate(columns) if len(set(values)) > 0.8 * len(values)),
            key=lambda i: sum(value[:1].isalpha() for value in columns[i]) < len(self.rows) / 2,
        )


def generated_lookup(table: Table, rng: random.Random) -> Case | None:
    """None if the cells that were picked make no clear question."""
    keys = table.naming_columns()
    if not keys or len(table.rows) < 3 or len(table.headings) < 2:
        return None
    key = keys[0] if rng.random() < 0.8 else rng.choice(keys[:3])
    column = rng.choice([i for i in range(len(table.headings)) if i != key])
    home = rng.randrange(len(table.rows))
    name, value, heading = table.rows[home][key], table.rows[home][column], table.headings[column]
    if not (_is_short(name) and _is_short(value) and _is_clear(heading, table)) or name == value:
        return None
    kind = rng.random()
    absent_row = kind < ABSENT_ROW_SHARE
    absent_column = not absent_row and kind < ABSENT_ROW_SHARE + ABSENT_COLUMN_SHARE
    if not absent_column and _is_clear(table.headings[key], table) and rng.random() < REVERSE_SHARE:
        question, given, wanted = ask_for_row(table.headings[key], heading, value, rng), column, key
    else:
        question = ask_for_cell(heading, table.headings[key], name, value, rng, absent_column)
        given, wanted = key, column
    numbers = _rows_around(table, home, given, rng)
    columns = _columns_with(table, {key, column}, rng)
    if absent_row:
        numbers.remove(home)
    if absent_column:
        asked = set(content_terms(heading))
        columns = [i for i in columns if i == key or _is_unlike(table.headings[i], asked)]
    if not numbers:
        return None
    answer = None if absent_row or absent_column else (home, wanted)
    return _excerpt(question, table, numbers, columns, answer, rng)


def asked_lookup(table: Table, question: str, answer: str, rng: random.Random) -> Case | None:
    """A person's question, with the row that holds its answer and shares most words with it."""
    terms = set(content_terms(question)) - set(content_terms(answer))
    shared = {
        number: len(terms.intersection(content_terms(" ".join(row))))
        for number, row in enumerate(table.rows)
        if answer in row
    }
    if not any(shared.values()):
        return None
    home = max(shared, key=shared.__getitem__)
    row = table.rows[home]
    wanted = row.index(answer)
    named = {i for i, cell in enumerate(row) if terms.intersection(content_terms(cell))}
    numbers = [
        n for n in _rows_around(table, home, min(named), rng) if n == home or n not in shared
    ]
    columns = _columns_with(table, named | {wanted}, rng)
    return _excerpt(question, table, numbers, columns, (home, wanted), rng)


def _rows_around(table: Table, home: int, given: int, rng: random.Random) -> list[int]:
    """The row and some neighbours, less any that the value in the question could also mean."""
    count = rng.choice(ROW_COUNTS)
    first = max(0, home - rng.randrange(count))
    meant = set(words(table.rows[home][given]))
    return [
        number
        for number in range(first, min(first + count, len(table.rows)))
        if number == home or not meant.issubset(words(table.rows[number][given]))
    ]


def _columns_with(table: Table, needed: set[int], rng: random.Random) -> list[int]:
    others = [i for i in range(len(table.headings)) if i not in needed]
    count = min(len(others), rng.choice(OTHER_COLUMN_COUNTS))
    return sorted([*needed, *rng.sample(others, count)])


def _excerpt(
    question: str,
    table: Table,
    numbers: list[int],
    columns: list[int],
    answer: tuple[int, int] | None,
    rng: random.Random,
) -> Case:
    return table_case(
        question,
        [table.title] if rng.random() < 0.8 else [],
        [table.headings[i] for i in columns],
        [[table.rows[number][i] for i in columns] for number in numbers],
        answer and (numbers.index(answer[0]), columns.index(answer[1])),
    )


def _is_short(cell: str) -> bool:
    return bool(words(cell)) and len(cell) <= MAX_CELL_CHARACTERS


def _is_clear(heading: str, table: Table) -> bool:
    has_word = re.search(r"[A-Za-z]{3}", heading) is not None
    return has_word and len(heading) < 40 and table.headings.count(heading) == 1


def _is_unlike(heading: str, asked: set[str]) -> bool:
    return bool(asked) and asked.isdisjoint(content_terms(heading))

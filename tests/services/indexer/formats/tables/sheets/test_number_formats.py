import pytest
from openpyxl.styles.numbers import BUILTIN_FORMATS

from services.indexer.formats.tables.sheets.number_formats import shown, shown_number

ACCOUNTS = '_($* #,##0.00_);_($* (#,##0.00);_($* "-"??_);_(@_)'


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (0.1 + 0.2, "General", "0.3"),
        (1e-7, "General", "0.0000001"),
        (0.045, "0.0%", "4.5%"),
        (2134, "00000", "02134"),
        (2.675, '"£"#,##0.00', "£2.68"),
        (1234.5, "#,##0.00\\ [$€-407]", "1,234.50 €"),
        (-1234.5, ACCOUNTS, "$(1,234.50)"),
        (250, BUILTIN_FORMATS[44], "$250.00"),
        (-3, "0;[Red]0", "-3"),
        (-3, "0;;0", "-3"),
        (-3, ";;;", "-3"),
        (-0.001, "0.00", "0.00"),
        (5551234567, "[<=9999999]###-####;(###) ###-####", "(555) 123-4567"),
        (1500000, '0.0,,"M"', "1.5M"),
        (12345.678, "0.00E+00", "1.23E+04"),
        (2.5, '# ?/? "in"', "2 1/2 in"),
        (0, '"Yes";;"No"', "No"),
        (45000, "dddd d mmmm yyyy", "Wednesday 15 March 2023"),
        (45000, "mm-dd-yy", "2023-03-15"),
        (0.75, "h:mm AM/PM", "6:00 PM"),
        (0.000694, "mm:ss", "01:00"),
        (1.5, "[h]:mm", "36:00"),
        (0.001, "[ss]", "86"),
    ],
)
def test_a_number_is_given_as_its_format_shows_it(value, code, text):
    assert shown_number(value, code) == text


def test_text_has_a_format_too():
    assert [shown("7a", code) for code in ('"ID-"@', ACCOUNTS, "0.0")] == ["ID-7a", "7a", "7a"]

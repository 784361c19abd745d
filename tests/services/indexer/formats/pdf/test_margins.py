from benchmarks.saved import pdf
from tests.services.indexer.formats.pdf.printing import (
    SENTENCES,
    Sheet,
    pages,
    stored,
)


def test_a_pdf_loses_its_headers_and_hyphens_and_keeps_its_pages():
    document, notes = stored(
        pdf(
            [
                "The founding",
                "",
                "The mill was built by a well-to-do merchant of the town, who manu-",
                "factured cloth there and was helped in all of it by her cousin Jean-",
                "Paul. She was well-",
                "known. After many years of falling orders the whole works passed to",
            ],
            ["Edith Callow, who sold the looms and the rest of the machin-"],
            ["ery in 1974."],
            [],
            ["The pier opened in 1901."],
            header="A history of Holm",
        )
    )
    assert document.text == (
        "A history of Holm\n\nThe founding\n\nThe mill was built by a well-to-do merchant of the "
        "town, who manufactured cloth there and was helped in all of it by her cousin Jean-Paul. "
        "She was well-known. After many years of falling orders the whole works passed to\f"
        "Edith Callow, who sold the looms and the rest of the machinery\fin 1974.\n\n\f\f"
        "The pier opened in 1901.\n\n\f"
    )
    assert notes == []


def test_pages_that_merely_look_alike_are_not_taken_for_headers():
    lines = [[f"Crate {number} left in 190{number}."] for number in range(1, 5)]
    assert pages(pdf(*lines)) == lines


def printed(headers, footer="", size=11):
    sheet = Sheet()
    for number, header in enumerate(headers):
        if number:
            sheet.add_page()
        sheet.put(60, 50, header, size=size)
        for line in range(2):
            sheet.put(60, 200 + 60 * line, SENTENCES[number + line])
        if footer:
            sheet.put(60, 800, footer)
    return sheet


def test_a_header_is_kept_where_it_changes_and_a_footer_at_the_end():
    found = pages(printed(["Account of Ann"] * 2 + ["Account of Bob"] * 2, "Holm Bank, Peel"))
    assert [[line for line in page if line not in SENTENCES] for page in found] == [
        ["Account of Ann"],
        [],
        ["Account of Bob"],
        ["Holm Bank, Peel"],
    ]


def test_slides_with_the_same_title_keep_it():
    titles = ["Plan", "Results", "Results"]
    assert [page[0] for page in pages(printed(titles, size=24))] == titles


def test_a_table_of_contents_is_left_out():
    sheet = Sheet()
    sheet.put(60, 130, "Contents", "B", 16)
    entries = [[name, str(3 * n + 2)] for n, name in enumerate("Fees Fuel Dogs Ice Mill".split())]
    sheet.put_rows(160, entries, xs=(60, 500), headed=False)
    sheet.add_page()
    sheet.put(60, 200, SENTENCES[0])
    assert pages(sheet) == [[], [SENTENCES[0]]]

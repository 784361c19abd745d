import io

from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.enum.chart import XL_CHART_TYPE

from tests.files import read
from tests.services.indexer.formats.stored import blocks_of, lines, open_document

BULLETS, TITLE_ONLY, BLANK = 1, 5, 6
PLACE = (0, 0, 3_000_000, 2_000_000)


def add(deck, layout, *texts):
    slide = deck.slides.add_slide(deck.slide_layouts[layout])
    for placeholder, text in zip(slide.placeholders, texts, strict=False):
        placeholder.text = text
    return slide


def saved(deck):
    deck.save(content := io.BytesIO())
    return content.getvalue()


def pages(document):
    numbers = (1 + document.text.count("\f", 0, block.start) for block in document.blocks)
    return list(zip(numbers, blocks_of(document), strict=True))


def test_a_page_is_the_slides_place_in_the_show():
    deck = Presentation()
    add(deck, TITLE_ONLY, "Kickoff")
    add(deck, TITLE_ONLY, "Spare").element.set("show", "0")
    add(deck, BLANK)
    add(deck, BLANK).shapes.add_textbox(*PLACE).text = "No title."
    add(deck, TITLE_ONLY, "Moved").notes_slide.notes_text_frame.text = "Say hello."
    order = deck.slides.element
    order.insert(1, order[-1])
    (document,), notes = read("a.pptx", saved(deck))
    assert pages(document) == [
        (1, "Kickoff"),
        (2, "Moved"),
        (2, "Say hello."),
        (3, "Spare"),
        (5, "Slide 5"),
        (5, "No title."),
    ]
    assert (document.title, notes) == ("Kickoff", ["its hidden slides were read too."])


def test_marks_struck_text_and_charts_are_read_as_shown():
    deck = Presentation()
    slide = add(deck, BULLETS, "Costs", "Fee £480")
    for words, look in (("1", {"baseline": "30000"}), (" or £9", {"strike": "sngStrike"})):
        run = slide.placeholders[1].text_frame.paragraphs[0].add_run()
        run.text = words
        run.font._element.attrib.update(look)
    shares = CategoryChartData(number_format="0%")
    shares.categories = ["North", "South"]
    shares.add_series("Share", [0.25, 0.75])
    slide.shapes.add_chart(XL_CHART_TYPE.PIE, *PLACE, shares)
    expected = ["Costs", "- Fee £480", "North; Share: 25%", "South; Share: 75%"]
    assert lines("a.pptx", saved(deck)) == expected


def test_open_document_slides_are_pages_too():
    def slide(words):
        box = f"<draw:text-box><text:p>{words}</text:p></draw:text-box>"
        return f"<draw:page><draw:frame>{box}</draw:frame></draw:page>"

    number = "<text:page-number>&lt;number&gt;</text:page-number>"
    content = open_document("presentation", slide("One.") + slide(number) + slide("Three."))
    (document,), _ = read("a.odp", content)
    assert pages(document) == [(1, "Slide 1"), (1, "One."), (3, "Slide 3"), (3, "Three.")]

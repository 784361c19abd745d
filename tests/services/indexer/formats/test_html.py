import pytest
from hypothesis import given, seed, settings
from hypothesis import strategies as st

from shared.documents.passages import passages_of
from tests.structure import check_passages, kinds, outline, read_one

LINKS = "".join(f"<li><a href='#s{n}'>Part {n}</a>" for n in range(3))


def page(markup):
    return read_one("a.html", markup)


def places(markup):
    return [(p.section, (p.url or "").partition("#")[2]) for p in passages_of(page(markup))]


def test_lists_have_marks_and_code_keeps_its_lines():
    document = page(
        "<ol start=3><li><p>Load<ul><li>Pots</ul><li>Fire</ol><pre>if hot:\n  wait</pre>"
    )
    assert document.text == "3. Load\n  - Pots\n4. Fire\n\nif hot:\n  wait"
    assert [words for _, _, words in outline(document)][:3] == ["Load", "Pots", "Fire"]


def test_code_keeps_the_line_ends_and_tabs_that_are_written_as_entities():
    document = page("<pre>if hot:&#10;&#9;wait&#xA;go&#1;on&#x1F;now</pre>")
    assert document.text == "if hot:\n\twait\ngo on now"


def test_terms_nest_and_share_descriptions():
    assert places(
        "<h2 id=o>Options</h2><dl><dt id=n>-n<dt>*args<dd>Only look.<dl><dt>all<dd>Every pot.</dl>"
        "Safe.</dl><p>The end."
    ) == [
        (["Options", "-n, *args"], "n"),
        (["Options", "-n, *args", "all"], "n"),
        (["Options", "-n, *args"], "n"),
        (["Options"], "o"),
    ]


@pytest.mark.parametrize(
    "heading",
    [
        "<h2 id=fees>Fees</h2>",
        "<h2><a name=fees></a>Fees</h2>",
        "<div id=main><a name=fees></a><h2>Fees</h2>",
        "<section id=fees><span id=old></span><div><h2>Fees</h2></div>",
        "<h2>Fees<a class=headerlink href=#fees>¶</a></h2>",
        "<h2><a href=#fees>#</a> Fees</h2>",
    ],
)
def test_a_heading_has_an_anchor_unless_it_is_the_title(heading):
    markup = f"<h1 id=top>Club</h1>Hello.{heading}Low."
    assert places(markup) == [(["Club"], ""), (["Club", "Fees"], "fees")]


@pytest.mark.parametrize(
    "entry",
    [
        "<details><summary>{}</summary>{}</details>",
        "<p><strong>{}</strong></p><p>{}</p>",
        "<p><b>Q: {}</b><br>A: {}</p>",
        "<h3><button aria-controls=a>{}</button></h3><div id=a hidden>{}</div>",
    ],
)
def test_an_faq_s_questions_are_sections(entry):
    markup = entry.format("Open on Sundays?", "Yes.") + entry.format("Any parking?", "None.")
    assert [section for section, _ in places(markup)] == [["Open on Sundays?"], ["Any parking?"]]


@pytest.mark.parametrize(
    "note",
    [
        "<div class=note><h3>Note</h3><p>Hot.</div>",
        "<div><h3>Note</h3><p>Hot.</div>",
        "<table><tr><td rowspan=2><img><th>Note<tr><td>Hot.</table>",
    ],
)
def test_a_note_is_not_a_section(note):
    (passage,) = passages_of(page(f"<h2>Firing</h2>{note}<p>Wait."))
    assert (passage.section, passage.text) == (["Firing"], "Firing\n\nNote:\n\nHot.\n\nWait.")


@pytest.mark.parametrize(
    ("rows", "shape", "lines"),
    [
        ("<tr><th>Kiln<th>Load<tr><td>Wren<td>9 kg", "r", ["Kiln: Wren; Load: 9 kg"]),
        ("<tr><th>Load:<td>9 kg<tr><td>Heat<td>High", "ff", ["Load: 9 kg", "Heat: High"]),
        (
            "<tr><th rowspan=2>Kiln<th colspan=2>Load<tr><th>Wet<th>Dry"
            "<tr><td rowspan=2>Wren<td>9<td>7<tr><td colspan=2>None",
            "rr",
            ["Kiln: Wren; Load Wet: 9; Load Dry: 7", "Kiln: Wren; Load Wet, Load Dry: None"],
        ),
        (
            "<caption>Kilns</caption><tr><th>Kiln<th>Load<tr><td colspan=2>Gas<tr><td>Wren<td>9",
            "ttr",
            ["Kilns\nGas", "Kiln: Wren; Load: 9"],
        ),
        ("<tr><td>Left<td><h2>Kilns</h2>Hot.", "php", ["Left", "Kilns", "Hot."]),
        ("<tr><td>One<tr><td>Two", "pp", ["One", "Two"]),
    ],
)
def test_a_row_reads_by_itself_and_layout_is_no_table(rows, shape, lines):
    document = page(f"<table>{rows}</table>")
    assert (kinds(document), document.text.split("\n\n")) == (shape, lines)
    for start, end, heading in (cell for block in document.blocks for cell in block.cells):
        assert f"{heading}: {document.text[start:end]}" in document.text


@pytest.mark.parametrize(
    "furniture",
    [
        "<nav>Home</nav>",
        "<div role=navigation>Home</div>",
        "<header>The pottery</header>",
        "<div class=footer>© The pottery</div>",
        "<div class=toc><p>Contents<dl><dt><a href=b.html>Firing the kiln</a></dl></div>",
        f"<h2>Contents</h2><ul>{LINKS}</ul>",
        "<div class=index><dl><dt>kiln, <a href=b.html>Firing</a></dl></div>",
    ],
)
def test_navigation_is_not_content(furniture):
    assert page(f"{furniture}<p>Hot.").text == "Hot."


@pytest.mark.parametrize(
    "markup",
    [
        "<div id=header><h1>fire(1)</h1><p>Kept</p></div>",
        "<section id=footer><h2>Footers</h2>Kept</section>",
        "<div class=sidebar>Kept, with <a href=b>one</a> link</div>",
        "<article><footer>Kept</footer></article>",
        "<nav><a href=b>Up</a><main>Kept, as the tag is not closed</main>",
        "<title>Drop index</title><ul><li><a href=b>Kept</a></ul>",
    ],
)
def test_content_with_a_misleading_name_is_kept(markup):
    assert "Kept" in page(markup).text


def test_a_power_is_not_run_into_its_number():
    assert page("<p>10<sup>-3</sup> m<sup>2</sup>").text == "10⁻³ m²"


TAGS = """p div h1 h3 ul ol li dl dt dd pre br b table tr td th thead tbody caption details summary
blockquote""".split()
PIECES = [
    *(f"<{slash}{tag}>" for tag in TAGS for slash in ("", "/")),
    *("<table><tr><th>", "<tr><td>", "<td rowspan=2>", "<td colspan=2>", "<div class=note>"),
    *("e\u0301\ufb01\xad", "<p>Q: ", "?", "\n", " Long. " * 300),
]


@seed(1)
@settings(max_examples=300, deadline=None)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=3), min_size=1, max_size=15))
def test_offsets_hold_and_no_word_is_lost(runs):
    document = page("".join(f"{''.join(run)}word{n}x" for n, run in enumerate(runs)))
    sentences = check_passages(document)
    assert all(f"word{n}x" in sentences for n in range(len(runs)))

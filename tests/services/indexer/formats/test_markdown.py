from hypothesis import given, seed, settings
from hypothesis import strategies as st

from shared.contracts.collections import Document
from shared.documents.passages import passages_of
from tests.structure import check_passages, outline, read_one


def test_the_source_is_kept_and_its_marks_are_outside_the_content():
    source = "# Kilns #\n\n- One\n  1. Two\n\n> Hot.\n\n```sh\n# no heading\n```\n\n    fire\n"
    document = read_one("a.md", source)
    assert document.text == source
    assert outline(document) == [
        ("heading", 1, "Kilns"),
        ("item", 0, "One"),
        ("item", 0, "Two"),
        ("paragraph", 0, "Hot."),
        ("code", 0, "# no heading"),
        ("code", 0, "fire"),
    ]


def test_front_matter_gives_fields_and_the_title():
    document = read_one("a.md", '---\ntitle: "Rye loaf"\ntags:\n  - rye\nempty:\n---\n# Method')
    assert document.title == "Rye loaf"
    cells = [cell for block in document.blocks for cell in block.cells]
    assert [(label, document.text[s:e]) for s, e, label in cells] == [
        ("title", "Rye loaf"),
        ("tags", "- rye"),
    ]


def test_a_comment_in_code_is_not_the_title():
    assert read_one("a.md", "```\n# comment\n```\n\n## The *Wren*").title == "The Wren"


def test_terms_stand_above_their_descriptions():
    source = (
        "Slip\n: Wet clay.\nGrog\n: Fired clay.\n\n    It is ground.\n\nBisque\n\n: Fired once.\n\n"
        "<details>\n<summary><b>Frit</b></summary>\n\nGlass.\n\n</details>\n\nThe end."
    )
    sections = [p.section for p in passages_of(read_one("a.md", source))]
    assert sections == [["Slip"], ["Grog"], ["Bisque"], ["Frit"], []]


def test_anchors_are_github_s_unless_the_heading_names_its_own():
    source = "## What's `new`?\n## Size\n## Size\n## Load {#weight}\n"
    anchors = [block.anchor for block in read_one("a.md", source).blocks]
    assert anchors == ["whats-new", "size", "size-1", "weight"]


def test_contents_comments_and_link_targets_are_in_no_block():
    source = "- [Size](#size)\n- [Load](#load)\n\n<!-- draft -->\n\nHot.\n\n[shop]: http://x/y\n"
    assert outline(read_one("a.md", source)) == [("paragraph", 0, "Hot.")]


MARKS = [
    *("", "", "# ", "### ", "- ", "  - ", "1. ", "> ", "> " * 30, "    ", "\t", ": ", "• ", "\f"),
    *("Q: ", "A: ", "Why ", "**", "k: ", "<summary>", "<details>", "!!! ", "```\n", "~~~\n"),
    *("---\n", "===\n", "| a | b |\n|-|-|\n| ", "| | |\n|-|-|\n| k | ", "e\u0301\ufb01\xa0"),
]
ENDS = ["", ".", "?", "?**", ":", " |", "</summary>", "</details>", "\\", " More. " * 300]
LINES = st.tuples(*map(st.sampled_from, (MARKS, MARKS, ENDS, ["\n", "\n\n", "\r\n", "\n \n"])))


@seed(1)
@settings(max_examples=300, deadline=None)
@given(st.lists(LINES, min_size=1, max_size=12))
def test_offsets_hold_and_no_word_is_lost(lines):
    source = "".join(f"{a}{b}word{n}x{end}{gap}" for n, (a, b, end, gap) in enumerate(lines))
    for document in (read_one("a.md", source), Document(id="row", text=source)):
        sentences = check_passages(document)
        assert all(f"word{n}x" in sentences for n in range(len(lines)))

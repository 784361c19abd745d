import pytest
from hypothesis import given, seed
from hypothesis import strategies as st
from pydantic import ValidationError

from shared.contracts.blocks import Block
from shared.contracts.collections import Document
from shared.documents.passages import opening, passages_of
from shared.documents.splitting import split_passages
from shared.documents.views import view_of
from tests.structure import check_passages, kinds

PROSE = "The kiln is fired on Mondays, and takes two days to cool. "


def cut(text, name="row", url=None):
    return list(passages_of(Document(id=name, text=text, url=url)))


@pytest.mark.parametrize(
    "text",
    [
        f"{PROSE * 3}\n\n{PROSE * 40}\n\n{PROSE}",
        "She left in\n1984. Nobody knew why.\n\n1990. A quiet year.\n\n1991. Another.",
        f"{PROSE}\n\n    An indented quotation.\n\n- Anon.",
        f"{PROSE}\n\n“Who goes there?”\n\nNobody answered.",
        f"{PROSE}\n\nNow that the kiln is cold, who will light it?\n\nNobody knows.",
        f"{PROSE}\n-----\n\n~~~~~~\n\n```\n\n{PROSE}",
    ],
)
def test_plain_prose_is_cut_by_its_sentences_alone(text):
    passages = cut(text)
    found = [[(p.start + s, p.start + e) for s, e in p.sentences] for p in passages]
    assert found == split_passages(text)
    assert not any(p.blocks or p.section or p.url for p in passages)


def test_a_passage_knows_the_headings_above_it():
    text = "# Kilns\n\n## The `Wren` **kiln**\n\n### Size\nSmall.\n\nPrice\n-----\nLow."
    size, price = cut(text)
    assert (size.section, kinds(size)) == (["Kilns", "The Wren kiln", "Size"], "hhhp")
    assert (price.section, price.text) == (["Kilns", "Price"], "Price\n-----\nLow.")


@pytest.mark.parametrize(
    "text",
    [
        "Q: Do you deliver?\nA: On Fridays.\nQ: Can I pay in cash?\nA: No.",
        "Q: Do you deliver? A: On Fridays.\r\n\r\n**Q:** Can I pay in cash?\r\n\r\n**A:** No.",
        "Do you deliver?\n\nOn Fridays.\n\nCan I pay in cash?\nNo.",
        "**Do you deliver?**\nOn Fridays.\n\n**Can I pay in cash?**\n\nNo.",
    ],
)
def test_a_question_is_the_section_of_its_answer(text):
    passages = cut(text)
    assert [p.section for p in passages] == [["Do you deliver?"], ["Can I pay in cash?"]]
    assert [p.text[slice(*p.blocks[1].content)] for p in passages] == ["On Fridays.", "No."]


def test_a_lone_question_does_not_take_in_the_rest_of_the_text():
    passages = cut(f"{PROSE}\n\nWhy wait?\n\nPots crack.\n\n{PROSE}")
    assert [p.section for p in passages] == [[], ["Why wait?"], []]


@pytest.mark.parametrize("body", [f"1. {PROSE}\n" * 30, "```\n" + "fire --slowly\n" * 140 + "```"])
def test_a_list_or_code_stays_whole_and_with_its_introduction(body):
    _, steps, _ = cut(f"{PROSE * 5}\n\nDo this:\n\n{body}\n\n{PROSE}")
    assert steps.text == f"Do this:\n\n{body}".strip()


def test_a_very_long_list_is_cut_between_its_items():
    passages = cut("Glazes:\n\n" + f"- {PROSE}\n  - Shiny.\n" * 100)
    assert kinds(passages[0]).startswith("pi") and len(passages) > 10
    assert all(p.text.startswith("- The") and p.text.endswith("Shiny.") for p in passages[1:])


def test_rows_go_a_few_to_a_passage_under_their_headings():
    rows = "".join(f"| Wren {n} | **{n} kg** | |\n" for n in range(100))
    passages = cut(f"| Kiln | Load | Note |\n|---|--:|---|\n{rows}")
    views = [view_of(passage) for passage in passages]
    assert views[0].text.startswith("Kiln: Wren 0; Load: 0 kg\n")
    assert sum(len(p.sentences) for p in passages) == 100
    assert all(400 <= len(view.text) + 30 <= 650 for view in views[:-1])


@pytest.mark.parametrize(
    ("name", "url", "links"),
    [
        ("my kilns.md", None, [None, "my%20kilns.md#caf%C3%A9-use"]),
        ("a.md", "http://x/a#top", ["http://x/a#top", "http://x/a#caf%C3%A9-use"]),
        ("a.txt", None, [None, None]),
        ("row", "http://x/a", ["http://x/a", "http://x/a"]),
    ],
)
def test_a_passage_links_to_its_section(name, url, links):
    assert [p.url for p in cut("# Kilns\nHot.\n## Café use\nNo.", name, url)] == links


def test_an_opening_keeps_its_offsets_across_a_table_s_heading_row():
    text = f"{PROSE * 8}\n\n| A | B |\n|-|-|\n| 1 | 2 |\n\n## End\nDone."
    page = opening(cut(text))
    assert page.sentence_texts() == [text[s:e] for s, e in page.sentences]


@pytest.mark.parametrize(
    ("blocks", "fault"),
    [
        ([{"start": 0, "end": 99}], "beyond the text"),
        ([{"start": 2, "end": 2}], "must end after"),
        ([{"start": 0, "end": 5}, {"start": 4, "end": 8}], "block 1 .* in order"),
        ([{"start": 0, "end": 5, "inner": (1, 6)}], "inner span"),
        ([{"start": 0, "end": 5, "cells": [(3, 6, "A")]}], "contain its cells"),
        ([{"kind": "code", "start": 0, "end": 5, "cells": [(1, 2, "A")]}], "only a row"),
    ],
)
def test_blocks_that_do_not_fit_the_text_are_refused(blocks, fault):
    with pytest.raises(ValidationError, match=fault):
        Document(id="a", text=PROSE, blocks=[{"kind": "row"} | block for block in blocks])


@seed(1)
@given(st.data())
def test_any_valid_blocks_give_sound_passages(data):
    parts = st.sampled_from([" ", "\n", "a", PROSE, PROSE * 90, "x" * 5000, " " * 5000])
    text, blocks = "", []
    for words in data.draw(st.lists(st.lists(parts, min_size=1, max_size=3).map("".join))):
        kind = data.draw(st.sampled_from(["heading", "paragraph", "item", "term", "row", "code"]))
        level = data.draw(st.integers(0, 2))
        blocks.append(Block(kind=kind, start=len(text), end=len(text + words), level=level))
        text += words
    check_passages(Document(id="a", text=text, blocks=blocks))

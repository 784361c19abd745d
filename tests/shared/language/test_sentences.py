import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.documents.splitting import (
    MAX_PASSAGE_CHARACTERS,
    MAX_SENTENCE_CHARACTERS,
    split_passages,
)
from shared.language.sentences import split_sentences

PIECES = ["Dr. ", "It ran. ", "\r\n", "\n\n", "# ", "🦊", "é", "?!", '"', "- ", "word ", "x" * 900]
texts = st.text() | st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


@pytest.mark.parametrize(
    "sentences",
    [
        ["It rained. ", "We left."],
        ["Dr. J. K. Smith of St. Ives paid $3.50 on Jan. 5. ", "He left."],
        ["She lives in the U.S. ", "The move was hard."],
        ["The U.S. Army bought No. 5, e.g. for parts."],
        ['"Go home!" ', "Nobody did."],
        ["It fell in 1204.[3] ", "Nobody rebuilt it."],
        ["She moved to Lyon.", "In 1950 she retired."],
        ["See example.com or setup.py for more."],
        ["# Title\r\n", "A line that is\r\nwrapped\r\n\r\n", "Steps:\n", "1. Mix it\n", "- Bake"],
        ["狐狸挖洞。", "蜜蜂筑巢。"],
    ],
)
def test_sentences_end_where_a_reader_would_end_them(sentences):
    text = "".join(sentences)
    assert [text[s:e] for s, e in split_sentences(text)] == [s.strip() for s in sentences]


@given(texts)
def test_passages_hold_every_visible_character_once_and_in_order(text):
    spans = [span for passage in split_passages(text) for span in passage]
    assert "".join("".join(text[s:e] for s, e in spans).split()) == "".join(text.split())
    assert all(s < e and text[s:e] == text[s:e].strip() for s, e in spans)


def test_passages_keep_sentences_whole():
    text = " ".join(f"Sentence number {i} tells of the old mill." for i in range(200))
    passages = split_passages(text)
    assert len(passages) > 4
    assert [span for passage in passages for span in passage] == split_sentences(text)
    assert all(p[-1][1] - p[0][0] <= MAX_PASSAGE_CHARACTERS for p in passages)


def test_a_heading_opens_a_passage_with_the_text_under_it():
    text = "Intro.\n\n## Closure\n\nIt closed."
    assert [text[p[0][0] : p[-1][1]] for p in split_passages(text)] == [
        "Intro.",
        "## Closure\n\nIt closed.",
    ]


@pytest.mark.parametrize("text", ["word " * 50_000, "x" * 200_000, "." * 200_000, "1,2\n" * 50_000])
def test_text_without_sentences_is_cut_to_size(text):
    assert max(e - s for p in split_passages(text) for s, e in p) <= MAX_SENTENCE_CHARACTERS

"""Each form of answer in a terminal."""

from askline.output.answers import describe_result
from tests.shown_results import (
    RELATED,
    SERIES,
    STEPS,
    TABLE,
    TERM,
    laid_out,
    passage,
    related,
    result,
    span,
)


def shown(*answers, width=60, **fields):
    return describe_result(result(*answers, **fields), width).split("\n")


def test_a_span_comes_first_and_its_citation_names_the_section():
    assert shown(span("1974", "It closed in 1974."), span("1960", "In 1960.")) == [
        "1974  (93%)",
        '  "It closed in 1974."',
        "  - psql > Meta-Commands > \\q, psql.md#quit, characters 0-18",
        "  or: 1960  (93%)",
    ]


def test_steps_keep_their_numbers_and_code_keeps_its_lines():
    assert shown(passage(*STEPS))[:-1] == [
        "To restore a 🦊 file:",
        "",
        "3. Find it:",
        "",
        "    for f in *; do",
        "      larder find  $f",
        "    done",
        "",
        "4. Choose a copy, which may be any of those that the first",
        "   step has listed.",
        "  * the newest",
        "  * the oldest",
        "  (80%)",
    ]


def test_prose_is_wrapped_again_but_short_lines_stay():
    text = "Send the form, with a copy of the first page of\nthe lease, to:\n\n4 Mill Lane\nEskby"
    assert shown(passage(text))[:-1] == [
        "Send the form, with a copy of the first page of the lease,",
        "to:",
        "",
        "4 Mill Lane",
        "Eskby  (80%)",
    ]


def test_rows_are_columns_if_they_fit_and_labelled_values_if_not():
    assert shown(passage(*TABLE))[:4] == [
        "Setting    Default  Meaning",
        "---------  -------  -----------------------",
        "🦊 port    7420     Where Larder listens",
        "keep_days  90       How long a copy is kept",
    ]
    assert shown(passage(*TABLE), width=40)[:2] == ["Setting: 🦊 port", "Default: 7420"]


def test_a_series_is_listed_above_its_sentence():
    assert shown(SERIES)[:4] == ["* oak", "* ash", "  (93%)", '  "It is made of oak and ash."']


def test_a_definition_is_a_line_for_each_quote_or_a_term_with_its_description():
    quotes = shown(passage("A bird."), passage("It dives."), kind="concept")
    assert quotes[::2] == ["A bird.  (80%)", "It dives.  (80%)"]
    entry = shown(passage(*TERM), kind="concept")
    assert entry[:2] == ["Shelf", "  A named group of snapshots.  (80%)"]


def test_the_pieces_of_a_definitions_sentence_are_one_line():
    sentence = "The skua (/ˈskjuːə/) is a bird."
    pieces = [span("The skua", sentence), span("is a bird.", sentence)]
    pieces = [
        piece.but(form="passage", evidence=[piece.evidence[0].but(start=start, end=end)])
        for piece, (start, end) in zip(pieces, [(0, 8), (21, 31)], strict=True)
    ]
    line, source = shown(*pieces, kind="concept")
    assert line.startswith("The skua ... is a bird.  (")
    assert "characters 0-31" in source


def test_related_passages_are_brief_under_an_answer():
    assert shown(span("90", "90", document_id="other.md"), related=RELATED)[2:] == [
        "",
        "Related:",
        "  Setting: keep_days; Default: 90; Meaning: How long a...",
        "    - psql > Settings, psql.md, https://x.example/#s",
        "  Find it:",
        "    - psql > Meta-Commands > \\q, psql.md#quit",
    ]


def test_the_answers_own_passage_is_not_repeated_as_related():
    assert "Related:" not in shown(span("90", "90"), related=RELATED)


def test_related_passages_are_fuller_when_there_is_no_answer():
    lines = shown(related=RELATED)
    assert lines[:3] == ["No answer.", "", "The closest passages:"]
    assert {"  Setting    Default  Meaning", "      for f in *; do", "  ..."} <= set(lines)


def test_no_part_of_a_document_can_drive_the_terminal():
    bad = "a\x1b[2J\x9b\x07\r\u202eb"
    text, blocks = laid_out(
        *((kind, bad) for kind in ("heading", "paragraph", "term", "code")),
        ("item", f"- {bad}"),
        *((kind, {bad: bad}) for kind in ("row", "field")),
    )
    source = {"section": [bad], "title": bad, "url": bad}
    nearby = [related(bad, text, blocks, **source)]
    for answers in ([passage(text, blocks, **source)], [passage(text)], [span(bad, text)], []):
        assert all(line.isprintable() for line in shown(*answers, related=nearby))


def test_a_presentation_is_cited_by_its_slide():
    for name, cited in (("plan.PPTX", "slide 2"), ("plan.pdf", "page 2")):
        assert f"{name}, {cited}," in shown(span("90", "90", document_id=name, page=2))[-1]

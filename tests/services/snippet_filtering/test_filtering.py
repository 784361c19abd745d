import pytest

from services.snippet_filtering.duplicates import Wording, drop_near_duplicates
from services.snippet_filtering.relevance import names_target, relevance
from shared.contracts.excerpts import Passage
from shared.contracts.request import Question
from shared.language.sentences import split_sentences
from shared.language.terms import stems

TAIL = "after a long, bitter winter of floods, strikes, rising prices and falling orders."


def snippet(text):
    return Passage(document_id=text, title="", start=0, text=text, sentences=split_sentences(text))


def survivors(*texts, asked=""):
    return [kept.text for kept in drop_near_duplicates(list(map(snippet, texts)), 0.85, asked)]


@pytest.mark.parametrize(
    ("longer", "shorter"),
    [
        (f"The old mill closed {TAIL}", f"The mill closed {TAIL}"),
        (f"Old mills were closing {TAIL}", f"Old mill closes {TAIL}"),
        ("The mill was built by Edith Callow.", "Edith Callow built the mill."),
        ("In 1974, the mill closed.", "The mill closed in 1974."),
    ],
)
def test_of_near_duplicates_the_shorter_is_kept_and_the_other_goes_along(longer, shorter):
    (kept,) = drop_near_duplicates([snippet(longer), snippet(shorter)], 0.85, "")
    assert (kept.text, [twin.text for twin in kept.duplicates]) == (shorter, [longer])


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("The mill did close", "The mill did not close"),
        ("The mill did close", "The mill didn’t close"),
        ("The mill closed", "The mill never closed"),
        ("The mill closed in 1974", "The mill closed in 1975"),
        ("It lost 1.5 tons", "It lost 5.1 tons"),
        ("It fell to 5 degrees", "It fell to -5 degrees"),
        ("The two mills closed", "The three mills closed"),
        ("Ana closed the mill", "Eva closed the mill"),
        ("It was sold to Will", "It was sold to Bill"),
        ("They chose plan A", "They chose plan I"),
        ("Ana defeated Bo", "Bo defeated Ana"),
        ("Ana defeated Bo", "Ana was defeated by Bo"),
        ("Ana paid 5 and Bo paid 7", "Ana paid 7 and Bo paid 5"),
    ],
)
def test_a_negation_a_number_a_name_or_a_swap_keeps_snippets_apart(one, other):
    assert len(survivors(f"{one} {TAIL}", f"{other} {TAIL}")) == 2


def test_a_word_of_the_question_keeps_snippets_apart():
    texts = f"The mill closed {TAIL}", f"The old mill closed {TAIL}"
    assert len(survivors(*texts, asked="when did the old one close")) == 2


def test_a_target_whose_words_are_scattered_is_not_named():
    target = set(stems("Sir John Hale"))
    assert names_target(stems("Sir John Rigby Hale wrote it."), target)
    assert not names_target(stems("Sir Alan met John Ford and later on Nathan Hale."), target)


def test_terms_near_the_target_count_more():
    weights = {"mill": 0.5, "close": 0.5}
    near, far, absent = (
        relevance(stems(text), weights, {"mill"})
        for text in ("The mill closed.", f"The mill grew {TAIL} The school closed.", "It rained.")
    )
    assert near > far > absent == 0


def test_a_long_passage_is_narrowed_to_its_likeliest_sentences(library, pipeline):
    filler = [f"The valley had {count} sheep that year." for count in range(8)]
    text = " ".join([*filler, "The mill stands by the river.", "It closed in 1974.", *filler])
    asked = Question(question="When did the mill close?", collection=library(text).collection)
    (kept,) = pipeline.run(asked, until="answer_assembly").findings.sources.passages
    assert len(kept.sentences) < 6
    assert kept.likeliest(0.5).sentence_texts() == ["It closed in 1974."]
    thorough = asked.but(mode="thorough")
    assert (
        len(pipeline.run(thorough, until="answer_assembly").findings.sources.passages[0].sentences)
        == 18
    )


def test_wordings_are_compared_by_porters_stems():
    assert Wording.of("They generously communicated.").tokens == ["gener", "commun"]

"""Who did what to whom, through every stage."""

import pytest

from askline.local.pipeline import Pipeline, Searcher
from shared.contracts.relations import Relation
from shared.contracts.request import Question
from shared.search.lookups import count_unannotated
from shared.search.queries import Term
from shared.search.stores import open_store

MATCHES = ("Ana defeated Bo.", "Bo defeated Cy.")


def first(result):
    return result.answers[0].text if result.answers else None


@pytest.fixture(scope="module")
def matches(library):
    return library(*MATCHES, "Cy praised the referee.", annotated=True)


@pytest.mark.parametrize("mode", ["accurate", "fast", "phrases"])
@pytest.mark.parametrize("annotated", [True, False])
@pytest.mark.parametrize(
    ("texts", "winner", "loser"),
    [
        (MATCHES, "Ana", "Cy"),
        ([" ".join(MATCHES)], "Ana", "Cy"),
        (["Bo defeated Ana.", "Cy defeated Bo."], "Cy", "Ana"),
        (["Bo was defeated by Ana.", "Cy was defeated by Bo."], "Ana", "Cy"),
    ],
)
def test_who_defeated_whom(library, texts, winner, loser, annotated, mode):
    ask = library(*texts, annotated=annotated)
    assert first(ask("Who defeated Bo?", mode=mode)) == winner
    assert first(ask("Whom did Bo defeat?", mode=mode)) == loser
    assert first(ask("WHO WAS DEFEATED BY BO", mode=mode)) == loser


@pytest.mark.parametrize("mode", ["accurate", "fast", "phrases"])
@pytest.mark.parametrize(
    ("a", "past", "verb", "b", "c"),
    [
        ("Maria", "hired", "hire", "Tom", "Lena"),
        ("Peru", "invaded", "invade", "Chile", "Bolivia"),
        ("Oracle", "bought", "buy", "Sun", "MySQL"),
        ("Ivan Petrov", "taught", "teach", "Rosa Diaz", "Kim Lee"),
    ],
)
def test_other_verbs_and_names_keep_their_direction(library, a, past, verb, b, c, mode):
    ask = library(f"{b} {past} {c}.", f"{a} {past} {b}.")
    assert first(ask(f"Who {past} {b}?", mode=mode)) == a
    assert first(ask(f"Who did {b} {verb}?", mode=mode)) == c


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("When did the mill close?", "1974"),
        ("Who built the mill?", "Edith Callow"),
        ("What do foxes dig?", "dens"),
        ("Who won the World Cup?", None),
    ],
)
@pytest.mark.parametrize("mode", ["fast", "phrases"])
def test_the_quick_modes_answer_simple_facts(library, question, answer, mode):
    ask = library(
        "Edith Callow built the mill in 1841. The mill closed in 1974.", "Foxes dig dens."
    )
    assert first(ask(question, mode=mode)) == answer


@pytest.mark.parametrize(
    ("question", "options", "is_ranked"),
    [
        ("When did Ana defeat Bo?", {}, False),
        ("Who was defeated?", {}, True),
        ("When did Ana defeat Bo?", {"layers": "qplm"}, True),
        ("When did Ana defeat Bo?", {"ranking": "triple-vector"}, True),
        ("When did Ana defeat Bo?", {"ranking": "triple-vector", "layers": "words"}, True),
    ],
)
def test_the_fast_mode_ranks_again_only_where_that_matters(matches, question, options, is_ranked):
    result = matches(question, mode="fast", **options)
    assert (result.timings_ms["qplm_annotation"].run > 0) == is_ranked


PRAISE = ("Cy praised the referee.", "Foxes dig dens.")


@pytest.mark.parametrize(
    ("texts", "annotated", "options", "is_visited"),
    [
        (PRAISE, True, {}, False),
        # It has a passage to parse, a pronoun to resolve, or two close passages to rank.
        (PRAISE, False, {}, True),
        (("Cy Holt sat down. He praised the referee.", PRAISE[1]), True, {}, True),
        ((*PRAISE, "The referee praised Di."), True, {}, True),
        (PRAISE, True, {"explain": True}, True),
        (PRAISE, True, {"mode": "thorough"}, True),
        (PRAISE, True, {"mode": "phrases"}, True),
    ],
)
def test_a_job_passes_the_stage_by_if_it_has_nothing_to_add(
    library, texts, annotated, options, is_visited
):
    result = library(*texts, annotated=annotated)("Who praised the referee?", **options)
    assert first(result).startswith("Cy")
    assert (result.timings_ms["qplm_annotation"].run > 0) == is_visited


def test_roles_are_checked_even_if_the_stage_is_passed_by(library):
    ask = library(*PRAISE, annotated=True)
    result = ask("Whom did the referee praise?")
    assert result.timings_ms["qplm_annotation"].run == 0
    assert result.status == "no_answer"
    assert first(ask("Whom did the referee praise?", layers="words,meaning")) == "Cy"


@pytest.mark.parametrize("mode", ["accurate", "fast"])
def test_passing_the_stage_by_keeps_to_the_number_of_passages(pipeline, matches, mode):
    narrow = Pipeline(pipeline.settings.but(passages=1))
    asked = Question(question="When did Cy praise Bo's referee?", collection=matches.collection)
    asked = asked.but(mode=mode)
    job = narrow.run(asked, until="answer_assembly")
    assert job.envelope.timings_ms["qplm_annotation"].run == 0
    assert len(job.findings.sources.passages) == 1


@pytest.mark.parametrize("ranking", ["blend", "triple-vector"])
@pytest.mark.parametrize(
    "layers", ["syntax", "roles", "qplm", "words,qplm", "words,syntax,roles,qplm"]
)
def test_each_layer_of_relations_tells_the_directions_apart(pipeline, matches, layers, ranking):
    searcher = Searcher(pipeline.settings, top=5)
    for question, text in zip(("Who defeated Bo?", "Whom did Bo defeat?"), MATCHES, strict=True):
        asked = Question(
            question=question, collection=matches.collection, layers=layers, ranking=ranking
        )
        best, second, *_ = searcher.search(asked)
        assert (best.text, best.score > second.score) == (text, True)


def test_bm25_can_rank_by_relations_alone(pipeline, matches):
    asked = Question(
        question="Who defeated Bo?", collection=matches.collection, layers="qplm", ranking="bm25"
    )
    assert Searcher(pipeline.settings, top=1).search(asked)[0].text == MATCHES[0]


def test_the_index_counts_whole_and_partial_matches(pipeline, matches):
    index = open_store(pipeline.settings).index(matches.collection)
    head, answer = Relation("Subj", "defeat", "ana").terms
    assert index.frequency(Term("qplm", (head, answer))) == 1
    assert index.frequency(Term("qplm", (head,))) == 2
    assert index.frequency(Term("qplm", Relation("Obj", "defeat", "ana").terms)) == 0
    assert index.frequency(Term("roles", Relation("patient", "prais", "refere").terms)) == 1
    assert index.frequency(Term("syntax", Relation("dobj", "defeat", "cy").terms)) == 1


def test_a_relation_finds_a_passage_that_its_words_rank_too_low(library):
    decoys = [f"Bo defeated Cy{i}." for i in range(30)]
    ask = library(*decoys, "After a long wait Ana defeated Bo.", annotated=True)
    assert first(ask("Who defeated Bo?")) == "Ana"
    assert first(ask("Who defeated Bo?", layers="words")) != "Ana"


def test_an_explanation_has_the_matched_triples_and_parts_that_add_up(matches):
    assert matches("Who defeated Bo?").explanation is None
    explanation = matches("Who defeated Bo?", explain=True).explanation
    assert [(t.label, t.open) for t in explanation.question_triples] == [
        ("Whom", False),
        ("Who", True),
    ]
    best = explanation.passages[0]
    assert [(t.label, t.answer, t.open) for t in best.matched_triples] == [
        ("Who", "Ana", True),
        ("Whom", "Bo", False),
    ]
    assert best.parts["qplm_whole"]
    assert sum(best.parts.values()) == pytest.approx(best.score, abs=0.01)


def test_without_time_to_annotate_the_words_answer_with_a_warning(pipeline, library):
    ask = library("The mill closed in 1974.")
    hurried = Pipeline(pipeline.settings.but(annotation_budget_ms=0))
    result = hurried.ask(Question(question="When did the mill close?", collection=ask.collection))
    assert first(result) == "1974"
    assert "no time to annotate" in result.warnings[0]


def test_relations_alone_warn_of_passages_that_have_none_yet(library):
    result = library(*MATCHES)("Who defeated Bo?", layers="qplm")
    assert result.status == "no_answer"
    assert result.warnings[0].startswith("There is no annotation yet for 2 of the passages")


def test_entity_feedback_brings_in_passages_that_name_a_likely_answer(pipeline, library):
    ask = library("John Smith built the mill.", "John Smith was rich.", annotated=True)
    searcher = Searcher(pipeline.settings, top=5)
    question = Question(question="Who built the mill?", collection=ask.collection, layers="words")
    assert len(searcher.search(question)) == 1
    assert len(searcher.search(question.but(entity_feedback=True))) == 2


@pytest.mark.parametrize("mode", ["accurate", "fast", "phrases"])
def test_text_that_is_not_english_prose_stays_searchable(pipeline, library, mode):
    texts = {
        "zebra": "the cat and the dog and " * 830 + "a zebra",
        "77123": "\n".join(
            " | ".join(str(r * 1000 + c) for c in range(120, 130)) for r in range(200)
        ),
        "мельница": "Мельница закрылась в 1974 году. Её построила Эдит.",
        "狐狸": "狐狸挖洞。蜜蜂筑巢。",
        "mühle": "Die Mühle wurde im Jahr 1974 geschlossen, weil niemand mehr Tuch kaufte.",
        "needle": "needle " + "a-" * 1900,
    }
    ask = library(*texts.values(), annotated=True)
    assert count_unannotated(open_store(pipeline.settings).index(ask.collection)) == 0
    for number, word in enumerate(texts):
        explained = ask(word, mode=mode, explain=True).explanation
        assert explained.passages[0].document_id == str(number)

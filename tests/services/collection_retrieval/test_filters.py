"""A filtered collection answers as a collection of only its kept documents does."""

import pytest

from askline.local.pipeline import Pipeline, Searcher
from shared.contracts.collections import GLOSSARY, Document
from shared.contracts.job import Job
from shared.contracts.request import Handling, Question
from shared.plans.stages import ANALYSIS, ANNOTATOR, ASSEMBLY, RETRIEVAL
from tests.files import put_documents, stored_in

KEPT = [
    "The mill closed in 1974. It ground barley.",
    "Edith Callow (1801-1870) was a Scottish engineer. She built the mill.",
    "The harbour trust keeps the pier.",
]
OTHERS = [
    "The mill closed in 1990, when the Quillfeather company failed.",
    "Edith Callow (born 1950) is a Canadian painter. She lives in Banff.",
    "The Harbour Trust (HT) was founded in 1888. Tomas Brandvold was its first chairman.",
]


@pytest.fixture(scope="module")
def collections(library):
    def documents(team, texts):
        numbered = enumerate(texts)
        return [Document(id=f"{team}{n}", text=t, metadata={"team": team}) for n, t in numbered]

    kept = documents("a", KEPT)
    return library(*kept, annotated=True), library(*kept, *documents("b", OTHERS), annotated=True)


@pytest.mark.parametrize(
    "question",
    [
        "When did the mill close?",
        "Who was Edith Callow?",
        "Who was Tomas Brandvolt?",
        "When did Quillfeathre fail?",
        "What does HT keep?",
    ],
)
def test_nothing_outside_the_filter_has_a_part_in_the_result(collections, question):
    def shown(ask, **options):
        result = ask(question, explain=True, **options)
        rounded = {"answers": {"__all__": {"confidence"}}}
        places = [(p.document_id, p.start) for p in result.explanation.passages]
        pages = [page.document_id for page in result.explanation.pages]
        rest = result.model_dump(
            exclude={"id": True, "timings_ms": True, "explanation": True} | rounded
        )
        return rest, places, pages

    alone, shared = collections
    assert shown(shared, filter={"team": "a"}) == shown(alone) != shown(shared)


def test_a_filter_that_keeps_nothing_says_so(collections):
    result = collections[1]("When did the mill close?", filter={"team": "c"})
    assert (result.status, result.related) == ("no_answer", [])
    assert result.warnings == ["No document matches the filter."]


def test_a_search_gives_as_many_passages_as_are_asked_for_and_reads_none(collections, pipeline):
    question = Question(question="Who was Edith Callow?", collection=collections[1].collection)
    searcher = Searcher(pipeline.settings, top=5)
    searcher._pipeline.stages = pipeline.stages
    found = searcher.job(question).search_result()
    assert (len(found.passages), list(found.timings_ms)) == (5, [ANALYSIS, RETRIEVAL, ANNOTATOR])
    assert {hit.text for hit in found.passages[:2]} == {KEPT[1], OTHERS[1]}


def test_a_key_gets_no_glossary_entry_that_is_labelled_for_others(pipeline, tmp_path):
    entries = [
        Document(id="kiln", title="kiln", text="an oven for clay"),
        Document(id="osprey", title="osprey", text="a secret product", metadata={"team": "b"}),
    ]
    put_documents(stored_in(tmp_path, GLOSSARY), entries)
    own = Pipeline(pipeline.settings.but(home=tmp_path))
    own.stages = {name: stage for name, stage in pipeline.stages.items() if name != RETRIEVAL}

    def entries_for(team, word):
        handling = Handling(key_filter={"team": team})
        job = Job.accept(Question(question=f"What is a {word}?"), 60_000, handling)
        return len(own.resume(job, ANALYSIS, until=ASSEMBLY).findings.sources.glossary)

    assert [entries_for(team, word) for team in "ab" for word in ("kiln", "osprey")] == [1, 0, 1, 1]

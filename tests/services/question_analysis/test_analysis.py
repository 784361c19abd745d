import pytest

from services.question_analysis.answer_types.trie import Trie
from services.question_analysis.topic import with_topic
from shared.contracts.request import Question


@pytest.fixture
def analyze(pipeline):
    def run(question, topic=None):
        return pipeline.run(
            Question(question=question, topic=topic), "collection_retrieval"
        ).findings.analysed

    return run


@pytest.mark.parametrize(
    ("question", "answer_type"),
    [
        ("When did the mill close?", "NUM:date"),
        ("Who built the mill?", "HUM:ind"),
        ("How many weavers worked there?", "NUM:count"),
        ("Which old town lies on the Tarn?", "LOC:city"),
        ("What seabird nests on the cliffs?", "ENTY:animal"),
        ("Why does the ferry stop in winter?", "DESC:reason"),
        ("What does EHT stand for?", "ABBR:exp"),
    ],
)
def test_the_answer_type_is_the_same_however_the_question_is_typed(analyze, question, answer_type):
    analysis = analyze(question)
    assert analysis.answer_type == answer_type
    assert analysis == analyze(question.upper()) == analyze(question.lower().rstrip("?"))


@pytest.mark.parametrize(
    ("question", "kind", "target"),
    [
        ("who was marie curie", "person", "marie curie"),
        ("Who was Joan of Arc?", "person", "joan of arc"),
        ("Who was Sir John Hale?", "person", "john hale"),
        ("Who was Curie, Marie?", "person", "marie curie"),
        ("Who was A. E. T. Pym?", "person", "a e t pym"),
        ("Tell me about Rembrandt", "person", "rembrandt"),
        ("Anton Velmar", "person", "anton velmar"),
        ("Tell me about black holes", "concept", "black holes"),
        ("photosynthesis", "concept", "photosynthesis"),
        ("What is the Ford Foundation?", "organization", "ford foundation"),
        ("Who are the Beatles?", "organization", "beatles"),
        ("mill closing year", "factoid", "year"),
        ("Who was Eric II of Norway?", "person", "eric ii of norway"),
        ("Who was Tuvo Orlun Can?", "person", "tuvo orlun can"),
        ("Who is Orlun He?", "person", "orlun he"),
        ("Who was Mary Vanquish?", "person", "mary vanquish"),
        (
            "Who was Arthur Wellesley, Duke of Wellington?",
            "person",
            "arthur wellesley duke of wellington",
        ),
        ("Who was king of Spain?", "factoid", "spain"),
        ("Who was convicted of fraud?", "factoid", "fraud"),
        ("Who was Alfred of Wessex?", "person", "alfred of wessex"),
        ("What is a quasar?", "concept", "quasar"),
        ("Define osmosis", "concept", "osmosis"),
        ("What does heliotrope mean?", "concept", "heliotrope"),
        ("Tell me about the Acme Corporation.", "organization", "acme corporation"),
        ("Who is the president of Brazil?", "factoid", "brazil"),
        ("Who was Edith Callow's father?", "factoid", "edith callow"),
        ("What is the capital of Peru?", "factoid", "peru"),
        ("When did the mill close?", "factoid", "mill"),
    ],
)
def test_kind_and_target(analyze, question, kind, target):
    analysis = analyze(question)
    assert (analysis.kind, analysis.target) == (kind, target)


@pytest.mark.parametrize("question", ["?", "who is", "what is the", "how many", "which of", "🦊"])
def test_a_fragment_is_a_factoid(analyze, question):
    assert analyze(question).kind == "factoid"


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("when was he born", "when was ada byrne born"),
        ("who was her father", "who was ada byrne's father"),
        ("who married her in 1830", "who married ada byrne in 1830"),
        ("what was byrne's trade", "what was ada byrne's trade"),
        ("where did ada byrne die", "where did ada byrne die"),
        ("when was the map made", "regarding ada byrne when was the map made"),
    ],
)
def test_a_topic_makes_the_question_self_contained(question, expected):
    assert with_topic(question, "ada byrne") == expected


def test_a_topic_adds_terms_and_keeps_the_answer_type(analyze):
    analysis = analyze("When was the map made?", topic="Ada Byrne")
    assert (analysis.terms, analysis.answer_type) == (["ada", "byrn", "map", "made"], "NUM:date")


def test_the_trie_takes_the_class_at_the_end_of_the_longest_known_path():
    examples = [
        *[("who is the coach", "HUM:ind")] * 7,
        *[("what is the name of it", "HUM:ind")] * 3,
        *[("what is the capital of it", "LOC:city")] * 4,
    ]
    trie = Trie.fit(*zip(*examples, strict=True))
    assert trie.children["what"].counts == {"HUM:ind": 3, "LOC:city": 4}
    assert trie.classify("what was the name of the ship") == "HUM:ind"
    assert trie.classify("what is the old capital") == "LOC:city"
    assert trie.classify("zzz") == "HUM:ind"


@pytest.mark.parametrize(
    ("question", "options", "is_parsed"),
    [
        ("How do I drain the boiler?", {}, False),
        ("Does the ferry carry cars?", {}, False),
        ("How does Acme pay Bolt?", {}, True),
        ("When did I join the club?", {}, True),
        ("How do I drain the boiler?", {"explain": True}, True),
        ("How do I drain the boiler?", {"mode": "phrases"}, True),
        ("How do I drain the boiler?", {"layers": "qplm"}, True),
    ],
)
def test_a_question_is_parsed_only_if_its_triples_can_matter(
    pipeline, question, options, is_parsed
):
    job = pipeline.run(Question(question=question, **options), "collection_retrieval")
    assert bool(job.findings.analysed.triples) == is_parsed

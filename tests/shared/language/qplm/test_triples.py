import pytest
from hypothesis import given
from hypothesis import strategies as st

from shared.contracts.errors import InputError
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.annotator import Annotator
from shared.language.qplm.labels import FAMILIES, lineage
from shared.language.qplm.parser import Parser
from shared.language.qplm.rules import (
    ANY,
    LEARNED,
    NOUNS,
    SHIPPED,
    WRITTEN,
    RuleSet,
    read_nouns,
    read_rules,
)
from shared.language.sentences import split_sentences

# Figures 5.1, 5.3 and 5.6 of Pizzato (2009).
THESIS = {
    "The couple danced the samba": "Who(dance)>couple",
    "The prize was awarded to Marc": "Whom(award)>Marc",
    "The aeroplane landed in Sydney": "Where(land)>Sydney",
    "They will depart from Perth today": "FromWhere(depart)>Perth",
    "They went to London yesterday": "ToWhere(go)>London",
    "He ate ten oranges": "HowMany(orange)>ten",
    "John is eight years old": "HowOld(John)>eight",
    "The play opens on Friday": "When(open)>Friday",
    "Brad overslept because he was depressed": "Why(oversleep)>depressed",
    "Today, John decided to buy Intel stocks on the NASDAQ exchange": (
        "When(decide)>today Who(decide)>John What(decide)>buy Who(buy)>John What(buy)>stock "
        "Which(stock)>Intel Where(buy)>exchange Which(exchange)>NASDAQ"
    ),
    "Who killed JFK?": "Who(kill)>who Whom(kill)>JFK",
    "JFK was killed by Oswald": "Who(kill)>Oswald Whom(kill)>JFK",
    "When was Hitchcock born?": "When(born)>when Who(born)>Hitchcock",
    "Hitchcock was born in 1899": "When(born)>1899 Who(born)>Hitchcock",
}
WORDS = "who what which how many did was by to the Bo mill built close and , ? 's when old".split()


def triples(annotator, text):
    (sentence,) = annotator.sentences([(text, 0)])
    return {f"{view.label}({view.head})>{view.answer}" for view in sentence.views()}


def test_general_rules_give_the_thesis_examples(annotator, tmp_path):
    general = [rule for rule in read_rules(SHIPPED / LEARNED) if rule.word == ANY]
    (tmp_path / LEARNED).write_text("\n".join(["format 1", *map(str, general)]))
    for rules in (Annotator(tmp_path), annotator):
        missed = [
            t for text in THESIS for t in THESIS[text].split() if t not in triples(rules, text)
        ]
        assert set(missed) <= {"Where(buy)>exchange"}


@pytest.mark.parametrize(
    ("active", "passive"),
    [
        ("Ana defeated Bo.", "Bo was defeated by Ana."),
        (
            "The storm destroyed the bridge in 1920.",
            "The bridge was destroyed by the storm in 1920.",
        ),
        ("Edith has sold the mill.", "The mill has been sold by Edith."),
        ("Dogs chase cats.", "Cats are chased by dogs."),
    ],
)
def test_active_and_passive_give_the_same_triples(annotator, active, passive):
    assert len(triples(annotator, active)) >= 2
    assert triples(annotator, active) == triples(annotator, passive)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Edith's mill burned.", "Whose(mill)>Edith"),
        ("Tom and Maria founded the school.", "Who(found)>Maria"),
        ("The man who built the mill died.", "Who(build)>man"),
        ("She sang and danced.", "Who(dance)>she"),
        ("He died at the age of 54.", "HowOld(die)>54"),
    ],
)
def test_owners_lists_relative_clauses_and_ages(annotator, text, expected):
    assert expected in triples(annotator, text)


@pytest.mark.parametrize(
    ("question", "slot", "known"),
    [
        ("Who defeated Bo?", "Who(defeat)", "Whom(defeat)>Bo"),
        ("Whom did Bo defeat?", "Whom(defeat)", "Who(defeat)>Bo"),
        ("Who was Bo defeated by?", "Who(defeat)", "Whom(defeat)>Bo"),
        ("When did the mill close?", "When(close)", "Subj(close)>mill"),
        ("In what year was the mill sold?", "When(sell)", "What(sell)>mill"),
        ("Which river flooded the cellar?", "Subj(flood)", "What(flood)>cellar"),
        ("How many sheep did Edith own?", "HowMany(sheep)", "Who(own)>Edith"),
    ],
)
def test_a_question_has_one_open_slot(annotator, question, slot, known):
    (sentence,) = annotator.sentences([(question, 0)])
    assert [f"{v.label}({v.head})" for v in sentence.views() if v.open] == [slot]
    assert known in triples(annotator, question)


@given(st.lists(st.sampled_from(WORDS), max_size=9).map(" ".join))
def test_any_jumble_of_words_gives_a_tree_whose_triples_point_into_it(annotator, text):
    (sentence,) = annotator.sentences([(f"{text}?", 0)])
    tokens = sentence.tree.tokens
    roots = [i for i, token in enumerate(tokens) if token.head == i]
    assert sorted(i for root in roots for i in sentence.tree.subtree(root)) == list(
        range(len(tokens))
    )
    assert all(0 <= i < len(tokens) for triple in sentence.triples for i in triple[1:])


def test_spans_are_those_of_the_text_and_survive_packing(annotator):
    text = "🦊 Café news.\r\nThe mice  were\r\nchased by Dr. Ana Lima in 1974."
    sentences = annotator.sentences([(text[s:e], s) for s, e in split_sentences(text)])
    spans = {text[slice(*v.answer_span)]: v.answer for v in sentences[1].views()}
    assert spans.items() >= {"mice": "mouse", "Lima": "Lima", "1974": "1974"}.items()
    annotation = Annotation.of(text, [sentence[:2] for sentence in sentences])
    unpacked = Annotation.unpack(text, annotation.pack())
    for name in ("starts", "ends", "heads", "entity_marks", "terms", "triples"):
        assert getattr(unpacked, name) == getattr(annotation, name)


def test_labels_match_through_their_hierarchy():
    assert lineage("ToWhom") == ["ToWhom", "ToWhat", "What"]
    assert lineage("FromWhere") == ["FromWhere", "Where", "Adv"]
    families = [FAMILIES[label] for label in ("Who", "Whom", "What", "ToWhere", "HowOld", "InWhat")]
    assert families == ["Subj", "Obj", "Obj", "Where", "How", "Prep"]


def test_a_users_rule_comes_before_the_learned_ones(tmp_path):
    (tmp_path / WRITTEN).write_text("format 1\nWhy defeat active >dobj *\n- * active >nsubj person")
    (tree,) = Parser().parse([("Ana defeated Bo.", 0)])
    assert RuleSet.load(tmp_path).triples(tree) == [("Why", 1, 2)]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (WRITTEN, "Who * active >nsubj *", "must begin with the line `format 1`"),
        (WRITTEN, "format 1\n\nWhoo * active >nsubj *", "line 3: 'Whoo' is not a label"),
        (WRITTEN, "format 1\nWho * active nsubj *", "line 2: 'nsubj' is not a step"),
        (WRITTEN, "format 1\nWho * active", "line 2: a rule is"),
        (NOUNS, "format 1\nanimal fox", "line 2: start with a class"),
        ("other.txt", "", "has none of"),
    ],
)
def test_a_wrong_rule_is_named_by_its_line(tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=cause):
        RuleSet.load(tmp_path)


def test_common_nouns_have_classes():
    nouns = read_nouns(SHIPPED / NOUNS)
    assert [nouns.get(word) for word in ("weaver", "harbor", "decade", "cloth")] == [
        "person", "place", "time", None,
    ]  # fmt: skip


def test_the_vocabulary_does_not_grow_with_new_words():
    parser = Parser(entities=False)
    parser.parse([("They blorfed it.", 0)])
    before = len(parser.nlp.vocab.strings)
    parser.parse([(f"They zork{letter}ed it.", 0) for letter in "bcdfghjklm"])
    assert len(parser.nlp.vocab.strings) == before

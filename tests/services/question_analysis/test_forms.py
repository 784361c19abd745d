import pytest

from shared.contracts.request import Question


@pytest.mark.parametrize(
    ("question", "plan", "wants_several"),
    [
        ("How do I drain the boiler?", "explanation", False),
        ("how to drain boiler", "explanation", False),
        ("Why does the light blink?", "explanation", False),
        ("What happens if the power fails?", "explanation", False),
        ("What is the difference between a flue and a vent?", "explanation", False),
        ("Why did the mill close?", "fact", False),
        ("How long does it take?", "fact", False),
        ("Can I use rain water?", "yes or no", False),
        ("Doesn't it need a fuse?", "yes or no", False),
        ("Is the cable red or blue?", "fact", False),
        ("Should the valve be open or shut?", "yes or no", False),
        ("boiler pressure too low", "keywords", False),
        ("Which tools do I need?", "fact", True),
        ("What are the symptoms of leaf scorch?", "fact", True),
        ("Which glass is used?", "fact", False),
    ],
)
def test_the_wording_chooses_the_plan(pipeline, question, plan, wants_several):
    analysis = analysed(pipeline, question)
    assert (analysis.plan, analysis.wants_several) == (plan, wants_several)


def analysed(pipeline, question):
    return pipeline.run(Question(question=question), "collection_retrieval").findings.analysed


@pytest.mark.parametrize(
    ("polite", "plain"),
    [
        ("Hi, could you please tell me how to drain the boiler?", "how to drain the boiler"),
        ("Do you know what a flue is?", "What is a flue?"),
        ("I'd like to know when the mill closed.", "when the mill closed"),
        ("Can you tell me the boiler's weight?", "What is the boiler's weight?"),
        ("Can you tell me about Ada Byrne?", "Tell me about Ada Byrne"),
        ("Could you explain the timer?", "Explain the timer"),
    ],
)
def test_courtesy_changes_nothing(pipeline, polite, plain):
    assert analysed(pipeline, polite) == analysed(pipeline, plain)


@pytest.mark.parametrize(
    ("question", "terms"),
    [
        ("Is it possible to drain the boiler?", ["drain", "boiler"]),
        ("What are the steps to drain the boiler, please?", ["drain", "boiler"]),
        ("The boiler leaks. How can I fix this?", ["boiler", "leak"]),
        ("Where can I find the fuse?", ["fuse"]),
        ("Who sang Hey Jude?", ["sang", "hey", "jude"]),
        ("Hello Kitty was drawn by whom?", ["hello", "kitti", "drawn"]),
        ("Who built the steps of the tower?", ["built", "step", "tower"]),
        ("Is it possible?", ["possibl"]),
    ],
)
def test_only_the_words_that_frame_a_question_are_not_searched_for(pipeline, question, terms):
    assert analysed(pipeline, question).terms == terms

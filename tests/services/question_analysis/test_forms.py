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
        ("boiler pressure too low", "keywords", False),
        ("Which tools do I need?", "fact", True),
        ("What are the symptoms of leaf scorch?", "fact", True),
        ("Which glass is used?", "fact", False),
    ],
)
def test_the_wording_chooses_the_plan(pipeline, question, plan, wants_several):
    analysis = pipeline.run(Question(question=question), "collection_retrieval").findings.analysed
    assert (analysis.plan, analysis.wants_several) == (plan, wants_several)

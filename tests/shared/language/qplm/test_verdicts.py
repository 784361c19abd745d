import pytest

from shared.contracts.request import Question
from shared.language.qplm.annotation import Annotation
from shared.language.qplm.events import events_of
from shared.language.qplm.verdicts import verdict_on


@pytest.fixture
def claim_of(pipeline):
    def analyse(question):
        job = pipeline.run(Question(question=question), "collection_retrieval")
        return job.findings.analysed.claim

    return analyse


@pytest.mark.parametrize(
    ("question", "asked", "agent", "patient"),
    [
        ("Who hired Tom Reed?", "agent", None, "reed"),
        ("Whom did Tom Reed hire as a pilot?", "patient", "reed", None),
        ("Who was hired by Tom Reed?", "patient", "reed", None),
        ("By whom was Tom Reed hired?", "agent", None, "reed"),
        ("Which firm was Tom Reed hired by?", "agent", None, "reed"),
        ("When did Lena Marsh first hire Tom Reed?", None, "marsh", "reed"),
        ("Who hired and trained Tom Reed's son?", "agent", None, "son"),
    ],
)
def test_a_question_has_the_same_roles_in_either_voice(claim_of, question, asked, agent, patient):
    claim = claim_of(question)
    heads = [party and party.head for party in (claim.agent, claim.patient)]
    assert (claim.verb, claim.asked, heads) == ("hire", asked, [agent, patient])


@pytest.mark.parametrize(
    "question", ["Did Bo hire Ana?", "What is the capital of Peru?", "Who said it was not safe?"]
)
def test_some_questions_claim_nothing(claim_of, question):
    assert claim_of(question) is None


@pytest.mark.parametrize(
    ("question", "sentence", "verdict"),
    [
        ("Who hired Tom Reed?", "Tom Reed was hired by Lena Marsh.", "supports"),
        ("Who hired Tom Reed?", "Tom Reed, a pilot, hired Lena Marsh.", "swapped"),
        ("Who hired Tom Reed?", "The pilot, Tom Reed, hired Lena Marsh.", "swapped"),
        ("Who hired Tom Reed?", "Tom Reed moved to Leeds and hired a cook.", "swapped"),
        ("Who hired Tom Reed?", "She met Tom Reed, who had hired a cook.", "swapped"),
        ("Who hired Tom Reed?", "Mary Reed hired a cook.", "unclear"),
        ("Who hired Tom Reed?", "Tom Reed's firm hired a cook.", "unclear"),
        ("Who married Tom Reed?", "Tom Reed married Lena Marsh.", "unclear"),
        ("Who closed the mill?", "The mill closed in 1974.", "unclear"),
        ("Who succeeded Edward I?", "Edward I was succeeded by Edward II.", "supports"),
        ("Who founded Ford?", "Ford founded the company in 1903.", "unclear"),
        ("When did Ana sign the deal?", "Ana did not read or sign the deal.", "denied"),
        ("When did Ana sign the deal?", "Ana failed to sign the deal.", "denied"),
        ("When did Ana sign the deal?", "Ana left without signing the deal.", "denied"),
        ("When did Ana sign the deal?", "Ana hoped to sign the deal in May.", "unreal"),
        ("When did Ana sign the deal?", "Ana would have signed the deal in May.", "unreal"),
        ("When did Ana sign the deal?", "Ana has not yet signed the deal.", "denied"),
        ("When did Ana sign the deal?", "Ana may sign the deal in May.", "unreal"),
        ("When does Ana sign the deal?", "Ana may sign the deal in May.", "supports"),
        ("When did Ana sign the deal?", "Ana may have signed the deal in May.", "supports"),
        ("When did Ana sign the deal?", "Ana did not sign the deal until May.", "supports"),
        ("When did Ana sign the deal?", "Ana not only signed the deal in May.", "supports"),
        ("When did Ana sign the deal?", "Ana never signed the lease.", "unclear"),
        ("When did Ana sign the deal?", "Bo denied that Ana had signed the deal in May.", "unreal"),
        (
            "When did Ana sign the deal?",
            "Bo never denied that Ana had signed the deal in May.",
            "supports",
        ),
        (
            "When did Ana sign the deal?",
            "There is no doubt that Ana signed the deal in May.",
            "supports",
        ),
        (
            "When did Ana sign the deal?",
            "No one disputes that Ana signed the deal in May.",
            "supports",
        ),
        ("When did Ana sign the deal?", "There is no evidence that Ana signed the deal.", "unreal"),
        ("When did Ana sign the deal?", "There is evidence that Ana signed the deal.", "supports"),
        (
            "When did Ana sign the deal?",
            "It is not true that Ana signed the deal in May.",
            "denied",
        ),
        ("When did Ana sign the deal?", "It is true that Ana signed the deal in May.", "supports"),
        ("When did Ana sign the deal?", "Reports that Ana signed the deal were false.", "denied"),
        ("When did Ana sign the deal?", "Bo wrongly claimed that Ana signed the deal.", "denied"),
        ("When did Ana sign the deal?", "Bo said that Ana signed the deal in May.", "supports"),
        (
            "When did Ana sign the deal?",
            "If Ana had signed the deal, we would have left.",
            "unreal",
        ),
        ("When will Ana sign the deal?", "Ana plans to sign the deal in May.", "supports"),
        ("Who did not sign the deal?", "Ana signed the deal.", "affirmed"),
        ("Who did not sign the deal?", "Ana refused to sign the deal.", "supports"),
    ],
)
def test_only_positive_evidence_is_a_clash(annotator, claim_of, question, sentence, verdict):
    claim = claim_of(question)
    parse = Annotation.of(sentence, [annotator.sentences([(sentence, 0)])[0][:2]])
    (event,) = events_of(parse, {claim.verb})
    assert verdict_on(claim, event) == verdict

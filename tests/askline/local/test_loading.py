import pytest

from askline.local.loading import NOT_PARSED, load_stage
from askline.local.pipeline import Pipeline
from services.answer_assembly.spans.phrase_scorer import SHIPPED
from shared.contracts.request import Question
from shared.plans.stages import ANALYSIS, ASSEMBLY


@pytest.mark.parametrize(
    ("given_to", "warnings"), [((ANALYSIS, ASSEMBLY), []), ((ASSEMBLY,), [NOT_PARSED])]
)
def test_ones_own_fast_model_is_used_or_said_to_be_unused(pipeline, library, given_to, warnings):
    collection = library("The mill closed in 1974.").collection
    own, split = pipeline.settings.but(fast_model=SHIPPED), Pipeline(pipeline.settings)
    split.stages = pipeline.stages | {name: load_stage(name, own) for name in given_to}
    asked = Question(question="When did the mill close?", collection=collection, mode="fast")
    result = split.ask(asked)
    assert (result.answers[0].text, result.warnings) == ("1974", warnings)
    assert (result.timings_ms["qplm_annotation"].run > 0) == (not warnings)

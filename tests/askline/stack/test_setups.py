from askline.settings import Settings
from askline.stack.setups import setup_digest


def test_a_stages_digest_follows_its_own_settings_and_the_content_of_its_models(write, tmp_path):
    def digest(stage="answer_assembly", **settings):
        return setup_digest(stage, Settings(**settings))

    here, there = (write(f"{name}/model.onnx", "weights").parent for name in ("here", "there"))
    assert digest() == digest(port=1, passages=3) != digest(min_confidence=0.5)
    assert digest("collection_retrieval") == digest("collection_retrieval", home=tmp_path)
    assert digest() != digest(reader=here) == digest(reader=there)
    write("there/model.onnx", "retrained")
    assert digest(reader=here) != digest(reader=there)

"""A lone sentence takes a quicker way through the parser than a batch does."""

import numpy as np
import pytest

from shared.language.qplm.parser import Parser
from shared.language.qplm.token_vectors import TokenVectors

SENTENCES = [
    "Why",
    "When did the mill close?",
    "Zoë O'Neil sold 3.5 tonnes of flour to Tarn & Sons in 1974, or so the larger geese said.",
]


@pytest.fixture(scope="module")
def parser():
    return Parser()


@pytest.mark.parametrize("sentence", SENTENCES)
def test_the_vectors_are_those_that_spacy_makes(parser, sentence):
    pipe, doc = parser.nlp.get_pipe("tok2vec"), parser.nlp.make_doc(sentence)
    np.testing.assert_allclose(TokenVectors(pipe.model).of(doc), pipe.predict([doc])[0], atol=1e-4)


def test_a_sentence_parses_the_same_alone_and_among_others(parser):
    sentences = [(text, 0) for text in [*SENTENCES, "| 1 | 2 |"]]
    together = [tree.tokens for tree in parser.parse(sentences)]
    assert [parser.parse([each])[0].tokens for each in sentences] == together
    assert {"sell", "large", "tonne"} <= {token.lemma for token in together[2]}
    assert together[3] == []

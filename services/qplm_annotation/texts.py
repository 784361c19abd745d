"""A free text's triples, and the questions that it answers."""

from services.qplm_annotation.generation import generate_questions
from shared.contracts.result import AnnotatedText
from shared.language.qplm.annotator import Annotator
from shared.language.sentences import split_sentences


def annotate_text(annotator: Annotator, text: str) -> AnnotatedText:
    sentences = annotator.sentences(
        [(text[start:end], start) for start, end in split_sentences(text)]
    )
    return AnnotatedText(
        triples=[view for sentence in sentences for view in sentence.views()],
        questions=[
            question
            for sentence in sentences
            if sentence.slot is None
            for question in generate_questions(text, sentence.tree, sentence.triples)
        ],
    )

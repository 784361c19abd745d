"""The requests that this service answers by itself, outside any job."""

from collections.abc import Callable

from pydantic import BaseModel, RootModel

from services.qplm_annotation.suggestions.drafting import draft_questions
from services.qplm_annotation.suggestions.english import Dictionary
from services.qplm_annotation.texts import annotate_text
from shared.contracts.request import AnnotateRequest
from shared.contracts.suggestions import Drafts, SampledPassages
from shared.language.qplm.annotator import Annotator


class AnnotatorRequest(RootModel[AnnotateRequest | SampledPassages]):
    pass


def call_server(annotator: Annotator) -> Callable[[AnnotatorRequest], BaseModel]:
    dictionary = Dictionary()

    def serve(received: AnnotatorRequest) -> BaseModel:
        match request := received.root:
            case AnnotateRequest():
                return annotate_text(annotator, request.text)
            case SampledPassages():
                return Drafts(drafts=draft_questions(request.passages, annotator, dictionary))

    return serve

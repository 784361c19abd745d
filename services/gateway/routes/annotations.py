"""The route for a text's triples."""

from fastapi import APIRouter, Request

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Dispatcher
from shared.contracts.request import AnnotateRequest
from shared.contracts.result import AnnotatedText
from shared.plans.stages import ANNOTATOR


def annotation_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1", tags=["questions"])

    @router.post("/annotate")
    async def annotate(request: Request, text: AnnotateRequest) -> AnnotatedText:
        """A text's triples, and the questions that it answers."""
        caller(request).require("ask")
        return AnnotatedText.model_validate(await dispatcher.call(ANNOTATOR, text))

    return router

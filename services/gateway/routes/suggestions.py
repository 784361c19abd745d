"""Routes for showing answers: the passage around one, and questions worth trying."""

import asyncio
import json
import re
from contextlib import suppress
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request
from pydantic import BaseModel

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Asker, Dispatcher
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import GLOSSARY, CollectionName, Passage
from shared.contracts.errors import OverloadedError
from shared.contracts.result import AnnotatedText, AnnotateRequest, GeneratedQuestion, Question
from shared.plans.routing import ANNOTATOR, INDEXER

TRIED, SUGGESTED = 5, 3
_NATURAL = re.compile(r"When|Where|How|Why|Who \w+ed |Who built|\w+ did ")
# Out of their sentence, these refer to nothing.
_LEANS_ON_CONTEXT = re.compile(
    r"\b(?:he|she|it|they|him|her|them|his|its|their|this|these|that|those|there|we|our|you|your"
    r"|i|my|also|then|later|such)\b|[()\[\];:*#|_]",
    re.IGNORECASE,
)


class Suggestions(BaseModel):
    questions: list[str]


def browsing_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections/{collection}", tags=["questions"])

    @router.get("/passage", response_model=Passage)
    async def passage(
        request: Request,
        collection: CollectionName,
        document_id: str,
        at: Annotated[int, Query(ge=0, le=2**31, description="An evidence's `start`.")],
    ) -> Any:
        """The passage that holds a position of a document."""
        caller(request).require("ask", None if collection == GLOSSARY else collection)
        wanted = ask.GetPassage(collection=collection, document_id=document_id, at=at)
        return await dispatcher.call(INDEXER, wanted)

    @router.get("/suggestions")
    async def suggestions(request: Request, collection: CollectionName) -> Suggestions:
        """Questions generated from sentences picked at random, and found to have an answer."""
        caller(request).require("ask", collection)
        sample = await dispatcher.call(INDEXER, ask.Sample(collection=collection))
        if not sample["sentences"]:
            return Suggestions(questions=[])
        text = "\n\n".join(sample["sentences"])
        annotated = await dispatcher.call(ANNOTATOR, AnnotateRequest(text=text))
        candidates = _one_a_sentence(text, AnnotatedText.model_validate(annotated).questions)

        async def is_answered(question: str) -> bool:
            with suppress(OverloadedError):
                asked = Question(question=question, collection=collection, web=False)
                outcome = await dispatcher.ask(asked, Asker(caller(request).owner))
                return bool(json.loads(outcome)["answers"])
            return False

        verdicts = await asyncio.gather(*map(is_answered, candidates))
        answered = [text for text, verdict in zip(candidates, verdicts, strict=True) if verdict]
        return Suggestions(questions=answered[:SUGGESTED])

    return router


def _one_a_sentence(text: str, generated: list[GeneratedQuestion]) -> list[str]:
    """Short questions that stand alone. "When did it close?" reads better than "What closed?"."""

    def awkwardness(each: GeneratedQuestion) -> tuple[bool, bool]:
        return not _NATURAL.match(each.question), each.answer.islower()

    by_sentence: dict[int, str] = {}
    for each in sorted(generated, key=awkwardness):
        is_short = 4 <= len(each.question.split()) <= 12 and len(each.answer.split()) <= 6
        if is_short and not _LEANS_ON_CONTEXT.search(each.question):
            by_sentence.setdefault(text.count("\n", 0, each.answer_span[0]), each.question)
    return list(dict.fromkeys(by_sentence.values()))[:TRIED]

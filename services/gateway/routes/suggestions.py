"""The route for questions worth trying."""

import asyncio
import json
import re
from contextlib import suppress

from fastapi import APIRouter, Request
from pydantic import BaseModel

from services.gateway.access.gate import caller
from services.gateway.dispatch.dispatcher import Asker, Dispatcher
from shared.contracts import indexer_requests as ask
from shared.contracts.collections import CollectionName
from shared.contracts.errors import OverloadedError
from shared.contracts.request import AnnotateRequest, Question
from shared.contracts.result import AnnotatedText, GeneratedQuestion
from shared.plans.stages import ANNOTATOR, INDEXER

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


def suggestion_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1/collections/{collection}", tags=["questions"])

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

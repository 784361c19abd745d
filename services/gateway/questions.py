"""Routes for asking."""

from fastapi import APIRouter, Response
from pydantic import BaseModel

from services.gateway.dispatch import Dispatcher
from services.gateway.problems import problem
from shared.answers import AnnotatedText, AnnotateRequest, Question, Result
from shared.routing import ANNOTATOR


class Accepted(BaseModel):
    id: str


def question_routes(dispatcher: Dispatcher) -> APIRouter:
    router = APIRouter(prefix="/v1", tags=["questions"])

    @router.post("/ask", response_model=Result)
    async def ask(question: Question) -> Result | Response:
        """Ask a question and wait for the answer."""
        result = await dispatcher.ask(question)
        if result.error:
            return problem(result.error.status, result.error.detail, id=result.id)
        return result

    @router.post("/jobs", status_code=202)
    async def submit(question: Question, response: Response) -> Accepted:
        """Ask a question and collect the answer later."""
        job = await dispatcher.submit(question)
        response.headers["Location"] = f"/v1/jobs/{job.id}"
        return Accepted(id=job.id)

    @router.get("/jobs/{job_id}")
    async def job(job_id: str) -> Result:
        """The answer, with the status `pending` until there is one."""
        return await dispatcher.result(job_id)

    @router.post("/annotate")
    async def annotate(request: AnnotateRequest) -> AnnotatedText:
        """A text's triples, and the questions that it answers."""
        return AnnotatedText.model_validate(await dispatcher.call(ANNOTATOR, request))

    return router

"""Routes for feedback, and for the questions that went unanswered."""

from fastapi import APIRouter

from services.gateway.dispatch.dispatcher import Dispatcher


def feedback_routes(dispatcher: Dispatcher) -> APIRouter:
    return APIRouter(prefix="/v1", tags=["feedback"])

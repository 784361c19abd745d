"""The gateway as an application, and as a server."""

import socket
from importlib.metadata import version

import uvicorn
from fastapi import FastAPI

from services.gateway.dispatch import Dispatcher
from services.gateway.documents import document_routes
from services.gateway.health import health_routes
from services.gateway.problems import BodyLimit, report_problems
from services.gateway.questions import question_routes
from shared.queues import broker
from shared.settings import Settings

DRAIN_SECONDS = 5


def create_app(broker_url: str, settings: Settings) -> FastAPI:
    dispatcher = Dispatcher(broker_url, settings)
    app = FastAPI(
        title="Askline",
        version=version("askline"),
        lifespan=lambda _: dispatcher.listening(),
        # FastAPI's documentation pages load scripts from other sites.
        docs_url=None,
        redoc_url=None,
    )
    app.include_router(question_routes(dispatcher))
    app.include_router(document_routes(dispatcher))
    app.include_router(health_routes(broker.connect(broker_url)))
    app.add_middleware(BodyLimit, max_bytes=settings.max_body_bytes)
    report_problems(app)
    return app


def serve(broker_url: str, settings: Settings, listener: socket.socket) -> None:
    config = uvicorn.Config(
        create_app(broker_url, settings),
        log_config=None,
        log_level="warning",
        access_log=False,
        timeout_graceful_shutdown=DRAIN_SECONDS,
    )
    uvicorn.Server(config).run([listener])

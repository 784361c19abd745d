"""The gateway's own routes for files on loopback, served by the indexer with no broker between."""

import asyncio
import socket
import threading
from contextlib import contextmanager
from types import SimpleNamespace

import uvicorn
from fastapi import FastAPI

from services.gateway.access.keyring import ANONYMOUS
from services.gateway.problems import report_problems
from services.gateway.routes import files, indexer_calls
from services.indexer.requests import serve
from shared.contracts.indexer_requests import IndexerRequest
from shared.settings import DataSettings


@contextmanager
def file_gateway(home, monkeypatch):
    """Gives its URL."""

    async def call(service, request):
        received = IndexerRequest.model_validate_json(request.model_dump_json())
        return (await asyncio.to_thread(serve, DataSettings(home=home), received)).model_dump()

    for module in (files, indexer_calls):
        monkeypatch.setattr(module, "caller", lambda _: ANONYMOUS)
    app = FastAPI()
    report_problems(app)
    app.include_router(files.file_routes(SimpleNamespace(call=call)))
    server = uvicorn.Server(uvicorn.Config(app, log_config=None, loop="asyncio", lifespan="off"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            server.should_exit = True
            thread.join()

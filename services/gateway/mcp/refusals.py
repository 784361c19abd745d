"""Refusing a request to /mcp before the SDK has seen it."""

import json

from fastapi.responses import JSONResponse

from services.gateway.problems import as_problem

MCP_PATH = "/mcp"
# JSON-RPC's code for an error of the server's own.
_SERVER_ERROR = -32000


def as_rpc_error(error: Exception) -> JSONResponse:
    """The status and headers are as under /v1. MCP clients show the cause only in this form."""
    refusal = as_problem(error)
    problem = json.loads(bytes(refusal.body))
    failure = {"code": _SERVER_ERROR, "message": problem["detail"], "data": problem}
    headers = {k: v for k, v in refusal.headers.items() if not k.startswith("content-")}
    return JSONResponse(
        {"jsonrpc": "2.0", "id": None, "error": failure}, problem["status"], headers
    )

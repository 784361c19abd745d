"""The tools on the official SDK. Importing that takes a second, so import this only when needed."""

import json
import logging
from collections.abc import Callable
from importlib.metadata import version
from typing import Any

from mcp import MCPError, types
from mcp.server import Server, ServerRequestContext
from mcp.server.stdio import stdio_server
from mcp.server.streamable_http_manager import StreamableHTTPSessionManager
from pydantic import ValidationError
from pydantic.json_schema import GenerateJsonSchema
from starlette.types import Receive, Scope, Send

from services.gateway.mcp.tools import INSTRUCTIONS, TOOLS, Backend, Tool
from shared.contracts.errors import AsklineError, OverloadedError, describe_invalid

log = logging.getLogger(__name__)

Context = ServerRequestContext[Any, Any]


class _Untitled(GenerateJsonSchema):
    """A field's title only repeats its name, and takes room in the model's context."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def build_server(backend_for: Callable[[Any], Backend]) -> Server[Any]:
    """`backend_for` is given the HTTP request of each call, or None over standard input."""
    listed = [_described(name, tool) for name, tool in TOOLS.items()]

    async def list_tools(context: Context, _: object) -> types.ListToolsResult:
        return types.ListToolsResult(tools=listed)

    async def call_tool(
        context: Context, call: types.CallToolRequestParams
    ) -> types.CallToolResult:
        if not (tool := TOOLS.get(call.name)):
            raise MCPError(types.INVALID_PARAMS, f"No such tool. There are: {', '.join(TOOLS)}.")
        return await _call(tool, backend_for(context.request), call.arguments or {})

    server: Server[Any] = Server(
        "askline",
        version=version("askline"),
        instructions=INSTRUCTIONS,
        on_list_tools=list_tools,
        on_call_tool=call_tool,
    )
    # Its one default middleware reports each call to OpenTelemetry.
    server.middleware.clear()
    # It logs every request, and quotes the malformed ones, with users' text in them.
    logging.getLogger("mcp").setLevel(logging.CRITICAL)
    return server


async def serve_request(server: Server[Any], scope: Scope, receive: Receive, send: Send) -> None:
    """Nothing outlives the request, so the next one can go to any gateway."""
    manager = StreamableHTTPSessionManager(server, json_response=True, stateless=True)
    async with manager.run():
        await manager.handle_request(scope, receive, send)


async def serve_standard_input(backend: Backend) -> None:
    """Serve until standard input closes. The SDK sends any other output to standard error."""
    server = build_server(lambda _: backend)
    async with stdio_server() as (incoming, outgoing):
        await server.run(incoming, outgoing, server.create_initialization_options())


def _described(name: str, tool: Tool) -> types.Tool:
    return types.Tool(
        name=name,
        title=tool.title,
        description=tool.description,
        input_schema=tool.arguments.model_json_schema(schema_generator=_Untitled),
        output_schema=tool.reply.model_json_schema(schema_generator=_Untitled),
        annotations=types.ToolAnnotations(read_only_hint=True, open_world_hint=tool.may_use_web),
    )


async def _call(tool: Tool, backend: Backend, arguments: dict[str, Any]) -> types.CallToolResult:
    # Models often send null for an argument that they mean to leave out.
    given = {name: value for name, value in arguments.items() if value is not None}
    try:
        valid = tool.arguments.model_validate(given)
    except ValidationError as error:
        return _failure(f"{describe_invalid(error.errors())}.")
    try:
        reply = await tool.run(backend, valid)
    except OverloadedError as error:
        return _failure(f"{error} Try again in {error.retry_after} s.")
    except AsklineError as error:
        return _failure(str(error))
    except Exception:
        log.exception("an MCP tool failed")
        return _failure("Askline failed. See its log.")
    content = reply.model_dump(mode="json", exclude_defaults=True)
    # For the hosts that show a model only the text.
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    return types.CallToolResult(content=[types.TextContent(text=text)], structured_content=content)


def _failure(cause: str) -> types.CallToolResult:
    # The cause may quote the agent's text, which may not be valid Unicode.
    text = cause.encode(errors="replace").decode()
    return types.CallToolResult(content=[types.TextContent(text=text)], is_error=True)

"""askline mcp"""

from askline.commands import options


def mcp(url: options.Url = None, home: options.Home = None) -> None:
    """Give an agent tools to ask and search: an MCP server on standard input and output."""
    import asyncio

    from askline.mcp_backends import backend_for
    from askline.settings import load_settings
    from services.gateway.mcp.server import serve_standard_input
    from shared.observability.logs import configure_logging

    settings = load_settings(home=home)
    configure_logging("mcp", settings)
    asyncio.run(serve_standard_input(backend_for(settings, url)))

"""The console: static files, under a policy that lets nothing else run or load."""

import json
from pathlib import Path

from fastapi import APIRouter, Response

from shared.contracts.errors import NotFoundError
from shared.plans.kinds import PLANS_BY_KIND
from shared.plans.stages import STAGES

_FOLDER = Path(__file__).parent / "static"
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def console_routes() -> APIRouter:
    router = APIRouter(include_in_schema=False)
    files = {path.name: path.read_bytes() for path in _FOLDER.iterdir() if path.suffix in _TYPES}
    files["plans.js"] = _plans_module().encode()

    @router.get("/console/{name}")
    async def part(name: str) -> Response:
        if name not in files:
            raise NotFoundError("The console has no such file.")
        return Response(files[name], headers=_HEADERS, media_type=_TYPES[Path(name).suffix])

    @router.api_route("/", methods=["GET", "HEAD"])
    async def page() -> Response:
        return await part("index.html")

    return router


def _plans_module() -> str:
    """The stages and the kinds of question, for the console's scripts."""
    tables = {"STAGES": STAGES, "PLANS": {kind: vars(p) for kind, p in PLANS_BY_KIND.items()}}
    return "".join(f"export const {name} = {json.dumps(t)};\n" for name, t in tables.items())

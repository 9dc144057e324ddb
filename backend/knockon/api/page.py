"""Serves the built page and the manual. A URL that is no file gets index.html, since the page has its own routes."""

from __future__ import annotations

from pathlib import Path, PurePath

from anyio import to_thread
from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.responses import FileResponse, PlainTextResponse, RedirectResponse, Response
from starlette.staticfiles import StaticFiles
from starlette.types import Receive, Scope, Send

from knockon.api.manual.serving import manual_response

# A system's own table may call a script text/plain, as Windows' registry often does, and browsers then refuse it.
_MEDIA_TYPES = {
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".mjs": "text/javascript; charset=utf-8",
    ".css": "text/css; charset=utf-8",
    ".txt": "text/plain; charset=utf-8",
    ".json": "application/json",
    ".map": "application/json",
    ".wasm": "application/wasm",
    ".svg": "image/svg+xml",
    ".png": "image/png",
    ".ico": "image/x-icon",
    ".woff": "font/woff",
    ".woff2": "font/woff2",
}


class PageFiles(StaticFiles):
    def __init__(self, folder: Path) -> None:
        super().__init__(directory=folder, check_dir=False)
        self._index = folder / "index.html"

    async def check_config(self) -> None:
        """The folder may be built after the server has started."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await send({"type": "websocket.close"})
        else:
            await super().__call__(scope, receive, send)

    async def get_response(self, path: str, scope: Scope) -> Response:
        top = PurePath(path).parts[:1]
        if path in ("docs", "openapi.json"):  # where users of FastAPI look first
            return RedirectResponse(f"/api/v1/{path}")
        if top == ("api",) or "\x00" in path:
            raise HTTPException(404)
        if top == ("manual",) and scope["method"] in ("GET", "HEAD"):
            query = QueryParams(scope["query_string"]).get("q", "")
            return await to_thread.run_sync(manual_response, scope["path"], query)
        if not self._index.is_file():
            return PlainTextResponse("The page has not been built: run `make page`. The API is at /api/v1/docs.", 404)
        try:
            response = await super().get_response(path, scope)
        except HTTPException as error:
            if error.status_code != 404 or top == ("assets",):
                raise
            response = await super().get_response("index.html", scope)
        if isinstance(response, FileResponse):
            response.headers["Content-Type"] = _MEDIA_TYPES.get(Path(response.path).suffix, "application/octet-stream")
        # The build puts a hash of its content into each asset's name.
        response.headers["Cache-Control"] = "max-age=31536000, immutable" if top == ("assets",) else "no-cache"
        return response

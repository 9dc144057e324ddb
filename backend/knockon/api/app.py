"""Puts the routes, the page and the background work together."""

from __future__ import annotations

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import import_module
from typing import Any

from anyio import to_thread
from fastapi import FastAPI
from starlette.middleware.gzip import GZipMiddleware

from knockon.api.access import SESSION_COOKIE, GuardedRoute
from knockon.api.errors import add_error_handlers
from knockon.api.page import PageFiles
from knockon.api.protection import Protection
from knockon.api.turns import MOST_WAITING, Turns
from knockon.store.database import Database
from knockon.store.jobs.runners import make_runner
from knockon.store.kept import collect_less_often
from knockon.store.settings import Settings
from knockon.version import VERSION

PREFIX = "/api/v1"

# Modules of knockon.api.routes, each with a `router`, in the order of the docs.
ROUTE_MODULES = [
    "server",
    "examples",
    "studies",
    "plants",
    "plot_plans",
    "hazards",
    "hazard_files",
    "shakemaps",
    "runs",
    "insurers",
    "portfolios",
    "sweeps",
    "appraisals",
    "reports",
    "zones",
    "timelines",
    "imports",
    "exports",
    "session",
    "users",
    "tokens",
    "docs",
]


class Api(FastAPI):
    """The routes alone, which is all that the schema needs."""

    def __init__(self, **options: Any) -> None:
        super().__init__(
            title="Knockon",
            summary="What an earthquake would do to a tank farm or process plant.",
            version=VERSION,
            openapi_url=None,
            separate_input_output_schemas=False,
            redirect_slashes=False,
            **options,
        )
        for name in ROUTE_MODULES:
            router = import_module(f"knockon.api.routes.{name}").router
            if not all(isinstance(route, GuardedRoute) for route in router.routes):
                raise TypeError(f"the routes of {name} would be open to all: make its router with make_router")
            self.include_router(router, prefix=PREFIX)

    def openapi(self) -> dict[str, Any]:
        schema = super().openapi()
        schema["security"] = [{"token": []}, {"session": []}]
        schema["components"]["securitySchemes"] = {
            "token": {"type": "http", "scheme": "bearer"},
            "session": {"type": "apiKey", "in": "cookie", "name": SESSION_COOKIE},
        }
        return schema


@asynccontextmanager
async def _background_work(app: FastAPI) -> AsyncIterator[None]:
    to_thread.current_default_thread_limiter().total_tokens += MOST_WAITING  # each waits in a thread
    collect_less_often()
    app.state.runner.start()
    try:
        yield
    finally:
        app.state.runner.stop()
        app.state.database.close()


def create_app(settings: Settings) -> FastAPI:
    """The whole service, on a database that is brought up to date first."""
    database = Database(settings)
    database.migrate()
    app = Api(lifespan=_background_work)
    app.state.settings, app.state.database, app.state.runner = settings, database, make_runner(database, settings)
    app.state.turns = Turns(app.state.runner.kept)
    app.router.default = PageFiles(settings.page_dir)
    add_error_handlers(app)
    app.add_middleware(GZipMiddleware, minimum_size=4096, compresslevel=3)
    app.add_middleware(Protection, settings=settings)
    return app

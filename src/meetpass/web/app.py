"""Puts the routes, the page's files and the guard together."""

from collections.abc import Sequence
from importlib.resources import files as package_files
from pathlib import PurePosixPath

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

import meetpass
from meetpass.model.errors import InputError
from meetpass.web import editing, files, siding, solving, studies
from meetpass.web.choices import name_fields
from meetpass.web.guard import Guard, refusal
from meetpass.web.jobs import Jobs, describe_fault
from meetpass.web.uploads import Upload, Uploads

_FOLDERS = {"static": "meetpass.web", "graph": "meetpass.draw.report"}
_PAGES = {"": "static/index.html", "siding": "static/siding.html"}
_MEDIA = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_REFUSAL = {
    "description": "The request is refused. With `X-Errors: inline`, the status is 200.",
    "content": {"application/json": {"schema": {"properties": {"error": {"type": "string"}}}}},
}


def create_app(given: Sequence[Upload] = ()) -> FastAPI:
    """The page, which starts by opening the files ``given``."""
    app = FastAPI(
        title="meetpass",
        version=meetpass.__version__,
        summary="What the page of `meetpass serve` asks of its server.",
        docs_url=None,  # these viewers load scripts from elsewhere
        redoc_url=None,
        responses={"4XX": _REFUSAL},
    )
    app.state.uploads, app.state.jobs = Uploads(given), Jobs()
    for module in (files, editing, solving, studies, siding):
        app.include_router(module.router)
    _add_assets(app)
    for kind in (InputError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _answer_error)
    app.add_middleware(Guard)
    return app


def _add_assets(app: FastAPI) -> None:
    """They are read once, so that no request leads to the disk."""
    assets = {
        f"{folder}/{file.name}": (file.read_bytes(), media)
        for folder, package in _FOLDERS.items()
        for file in (package_files(package) / "static").iterdir()
        if (media := _MEDIA.get(PurePosixPath(file.name).suffix))
    }

    @app.get("/{name:path}", include_in_schema=False)
    async def asset(name: str) -> Response:
        if (found := assets.get(_PAGES.get(name, name))) is None:
            raise HTTPException(404, "There is no such page.")
        return Response(found[0], media_type=found[1])


def _answer_error(request: Request, error: Exception) -> Response:
    status, message = 422, ""
    if isinstance(error, HTTPException):
        status, message = error.status_code, error.detail
    elif isinstance(error, RequestValidationError):
        finding = error.errors()[0]
        place = ", ".join(map(str, finding["loc"][1:])) or "the request"
        message = f"{place}: {finding['msg']}."
    elif isinstance(error, InputError):
        message = name_fields(error.words)
    else:
        status, message = 500, describe_fault(error)
    return refusal(request.headers, status, message.encode(errors="replace").decode())

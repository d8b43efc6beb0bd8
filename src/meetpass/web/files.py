"""The routes that open files and examples, and that write downloads."""

import base64
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request
from pydantic import Base64Bytes, Field
from starlette.concurrency import run_in_threadpool

import meetpass
from meetpass import formats
from meetpass.document.scenario import Scenario
from meetpass.examples import list_examples
from meetpass.formats.importers.editors.origin import origin_of
from meetpass.formats.options import ignore
from meetpass.formats.reading import recognise
from meetpass.model.displib import DisplibProblem
from meetpass.model.errors import InputError
from meetpass.web.choices import Choices, find_choices, name_fields
from meetpass.web.editing import Comparison, Strict
from meetpass.web.faults import Document
from meetpass.web.uploads import MOST_UPLOADS, Upload, Uploads, open_uploads

router = APIRouter(prefix="/api", tags=["files"])

_BYTES = {"requestBody": {"required": True, "content": {"application/octet-stream": {}}}}


def _uploads(request: Request) -> Uploads:
    uploads: Uploads = request.app.state.uploads
    return uploads


Held = Annotated[Uploads, Depends(_uploads)]


class Chosen(Strict):
    """What a file leaves open. Each means what the command's flag does."""

    encoding: str | None = None
    date: str | None = None
    day: str | None = None
    route: str | None = None
    ends: tuple[str, str] | None = None
    columns: dict[str, str] | None = None
    tables: list[int] | None = None
    free_stops: bool | None = None


class Reading(Strict):
    uploads: list[str] = Field(min_length=1, max_length=MOST_UPLOADS)
    options: Chosen = Chosen()

    def open(self, held: Uploads, notes: list[str]) -> formats.Source:
        choices = self.options.model_dump(exclude_none=True)
        return open_uploads(list(map(held.find, self.uploads)), choices, notes.append)


class Original(Strict):
    """A timetable editor's file, into a copy of which new times are written."""

    name: str
    content: Base64Bytes
    format: str = ""
    options: Chosen = Chosen()

    def open(self) -> formats.Source:
        choices = self.options.model_dump(exclude_none=True)
        return open_uploads([Upload(self.name, self.content)], choices, ignore)


class Writing(Comparison):
    to: str = Field(description="The name of a format.")
    original: Original | None = None


@dataclass(frozen=True)
class Output:
    name: str
    extension: str
    description: str
    needs_original: bool


@dataclass(frozen=True)
class Start:
    """``uploads`` are the files that the command line named."""

    version: str
    examples: dict[str, str]
    formats: list[Output]
    uploads: list[str]


@dataclass(frozen=True)
class Opened:
    """A ``scenario``, the ``choices`` that are needed first, or the size of a DISPLIB problem."""

    scenario: Document | None = None
    notes: list[str] = field(default_factory=list)
    original: Original | None = None
    choices: Choices | None = None
    displib_trains: int | None = None


@dataclass(frozen=True)
class Written:
    """``content`` is base64. ``notes`` say what the format could not hold."""

    content: str
    notes: list[str]


@router.get("/start")
def start(held: Held) -> Start:
    """What there is to open, and the formats that can be written."""
    outputs = [
        Output(f.name, (*f.extensions, ".zip")[0], f.description, ".editors." in f.module)
        for f in formats.FORMATS
        if f.writes and f.name != "displib"
    ]
    return Start(meetpass.__version__, list_examples(), outputs, list(held.given))


@router.get("/examples/{name}")
def example(name: str) -> Opened:
    """A scenario that comes with meetpass."""
    return Opened(meetpass.example(name).to_dict())


@router.post("/uploads", openapi_extra=_BYTES)
async def upload(request: Request, name: Annotated[str, Query(max_length=255)], held: Held) -> str:
    """Hold the body as a file, and return its id. `name` serves for messages and its extension."""
    return await run_in_threadpool(held.add, Upload(name, await request.body()))


@router.post("/read")
def read(reading: Reading, held: Held) -> Opened:
    """Read one upload, or several as the tables of one timetable."""
    notes: list[str] = []
    try:
        item = formats.read_file(reading.open(held, notes))
    except InputError as error:
        if choices := find_choices(error):
            return Opened(choices=choices)
        raise
    if isinstance(item, DisplibProblem):
        return Opened(displib_trains=len(item.trains))
    if not isinstance(item, Scenario):
        raise InputError("this is a DISPLIB solution. Open its problem instead.")
    lines = (line for note in notes for line in name_fields(note).split("\n"))
    points = [line.strip().removeprefix("- ") for line in lines]
    return Opened(item.to_dict(), points, _original(item))


@router.post("/write")
def write(writing: Writing) -> Written:
    """The scenario as a file of any format."""
    notes: list[str] = []
    options = formats.WriteOptions(
        original=writing.original.open() if writing.original else None,
        earlier=writing.load_earlier(),
        corridor=writing.corridor,
        notify=notes.append,
    )
    content = formats.render(writing.load(), writing.to, options)
    return Written(base64.b64encode(content).decode(), list(map(name_fields, notes)))


def _original(scenario: Scenario) -> Original | None:
    if (source := origin_of(scenario)) is None:
        return None
    options = {name: getattr(source.options, name) for name in ("encoding", "day", "route", "ends")}
    format_ = recognise(source)
    return Original(
        name=source.file_name,
        content=base64.b64encode(source.data),
        format=format_.name if format_ else "",
        options=Chosen(**options),
    )

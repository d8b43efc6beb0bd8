"""The routes that ask "what if". Each starts a job, whose outcome has the answer in words."""

from concurrent.futures import CancelledError
from typing import Annotated, Literal

from fastapi import APIRouter
from pydantic import Field

from meetpass import api
from meetpass.model.errors import InputError
from meetpass.web import answers
from meetpass.web.editing import Drawn, Edited, Question, Strict
from meetpass.web.faults import Document
from meetpass.web.jobs import Job, Outcome
from meetpass.web.solving import Running, Solve

router = APIRouter(prefix="/api", tags=["studies"])

Closures = Annotated[
    list[tuple[str, str, str, str]], Field(description="Two stations and two clock times each.")
]


class Late(Strict):
    train: str
    minutes: float | str
    at: str | None = None


class Replan(Solve):
    now: str | None = None
    late: list[Late] = Field(default_factory=list)
    cancel: list[str] = Field(default_factory=list)
    closed: Closures = Field(default_factory=list)
    one_track: Closures = Field(default_factory=list)


class Insert(Solve):
    train: Document = Field(default_factory=dict, description="Its keys, as a file has them.")
    like: str | None = None
    depart: tuple[str, str] | None = None
    arrive: tuple[str, str] | None = None
    move: bool = False


class Capacity(Solve, Drawn):
    class_: str | None = Field(None, alias="class")
    maintenance: float | str = 0.0
    reliability: float = 1


class Loops(Solve, Drawn):
    """Each of its solves has a fixed effort, so that they compare; `time_limit` is not used."""

    build: list[Literal["loop", "lengthen", "double"]] = Field(default_factory=list)


class Day(Question):
    start: str = "00:00"
    end: str = "24:00"


@router.post("/replan")
def replan(question: Replan, jobs: Running) -> str:
    """Start to replan a timetable after delays, cancellations and closures."""
    timetable = question.load()

    def work(job: Job) -> Outcome:
        answer = api.replan(
            timetable,
            now=question.now,
            late={(e.train, e.at) if e.at else e.train: e.minutes for e in question.late},
            cancel=question.cancel,
            closed=question.closed,
            one_track=question.one_track,
            time_limit=question.time_limit,
            workers=question.workers,
            stop=job.stop,
        )
        return answers.of_replan(answer)

    return jobs.start(work).id


@router.post("/insert")
def insert(question: Insert, jobs: Running) -> str:
    """Start to find the paths for one more train."""
    timetable = question.load()
    given = question.model_dump(exclude={"scenario"})
    return jobs.start(
        lambda job: answers.of_insertion(api.insert(timetable, **given, stop=job.stop))
    ).id


@router.post("/capacity")
def capacity(question: Capacity, jobs: Running) -> str:
    """Start to find how many trains the line can take."""
    scenario = question.load()
    given = question.model_dump(exclude={"scenario"})
    return jobs.start(
        lambda job: answers.of_capacity(api.capacity(scenario, **given, stop=job.stop))
    ).id


@router.post("/loops")
def loops(question: Loops, jobs: Running) -> str:
    """Start to rank where to build."""
    scenario = question.load()

    def work(job: Job) -> Outcome:
        try:
            answer = api.loops(
                scenario,
                build=question.build,
                corridor=question.corridor,
                workers=question.workers,
                on_progress=job.count,
                stop=job.stop,
            )
        except CancelledError:
            raise InputError("the study was stopped. Ask again to carry on from here.") from None
        return answers.of_ranking(answer)

    return jobs.start(work).id


@router.post("/expand")
def expand(question: Day) -> Edited:
    """Make a day of a clock-face pattern."""
    return Edited(api.expand(question.load(), question.start, question.end).to_dict())

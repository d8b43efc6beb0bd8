"""The routes that start a solve, and that watch and stop any job."""

import time
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Depends, Request
from pydantic import Field

from meetpass import formats
from meetpass.api.solving import solve_item
from meetpass.model.displib import DisplibProblem
from meetpass.model.errors import InputError
from meetpass.solver import solve_scenario
from meetpass.solver.options import DEFAULT_TIME_LIMIT, Options
from meetpass.web.editing import Question, Strict
from meetpass.web.files import Held, Reading
from meetpass.web.jobs import Job, Jobs, Outcome
from meetpass.web.views import View, Viewer

MAX_TIME_LIMIT = 3600
_LONG_POLL = 0.25  # seconds for which a question waits for the job to end
_CALLS_A_SECOND = 4_000  # that are drawn during a solve, which would lose a core to any more

router = APIRouter(prefix="/api", tags=["solving"])


def _jobs(request: Request) -> Jobs:
    jobs: Jobs = request.app.state.jobs
    return jobs


Running = Annotated[Jobs, Depends(_jobs)]


class Limited(Strict):
    time_limit: float = Field(DEFAULT_TIME_LIMIT, gt=0, le=MAX_TIME_LIMIT, description="Seconds.")
    workers: int | None = Field(None, ge=1, le=64, description="Cores; by default, all.")

    def limits(self, job: Job) -> Options:
        return Options(
            time_limit=self.time_limit, workers=self.workers, on_progress=job.hear, stop=job.stop
        )


class Solve(Question, Limited):
    pass


class SolveDisplib(Reading, Limited):
    pass


@dataclass(frozen=True)
class JobState:
    """``trace`` has seconds, value and bound. ``view`` is of the ``shown``th best timetable.

    ``solves`` is how many of a study's are done, and how many it knows of.
    """

    running: bool
    seconds: float
    trace: list[tuple[float, float, float]]
    solves: tuple[int, int] | None
    shown: int
    view: View | None
    outcome: Outcome | None
    failure: str | None


@router.post("/solve")
def solve(question: Solve, jobs: Running) -> str:
    """Start to solve around the fixed trains, and return the job's id."""
    scenario = question.load()
    return jobs.start(
        lambda job: Outcome(scenario=solve_scenario(scenario, question.limits(job)).to_dict())
    ).id


@router.post("/solve-displib")
def solve_displib(question: SolveDisplib, held: Held, jobs: Running) -> str:
    """Start to solve an uploaded DISPLIB problem, and return the job's id."""
    source = question.open(held, [])

    def work(job: Job) -> Outcome:
        if not isinstance(problem := formats.read_file(source), DisplibProblem):
            raise InputError("this is not a DISPLIB problem. Read it, and solve its scenario.")
        solution = solve_item(problem, None, question.limits(job))
        return Outcome(file=formats.render(solution, "displib").decode())

    return jobs.start(work).id


@router.get("/jobs/{job_id}")
def watch(job_id: str, jobs: Running, shown: int = 0, corridor: str | None = None) -> JobState:
    """How a job is doing, with its best timetable if that is newer than the one `shown`."""
    job, view = jobs.find(job_id), None
    job.thread.join(_LONG_POLL)
    running, best = job.thread.is_alive(), job.best
    if running and best and best[0] > shown:
        calls = sum(len(journey.calls) for journey in best[1].instance.journeys)
        if time.monotonic() - job.viewed >= calls / _CALLS_A_SECOND:
            shown, view = best[0], Viewer(best[1]).view(corridor)
            job.viewed = time.monotonic()
    seconds, trace = time.monotonic() - job.began, list(job.trace)
    return JobState(running, seconds, trace, job.solves, shown, view, job.outcome, job.failure)


@router.post("/jobs/{job_id}/stop")
def stop(job_id: str, jobs: Running) -> bool:
    """End a job with the best that it has found."""
    jobs.find(job_id).stop.set()
    return True

"""How a timetable bears delay."""

import threading
from collections.abc import Callable

from meetpass.api.arguments import number, part_of_a_day, whole_number, wrong
from meetpass.api.files import Input, load_scenario, named_in_errors
from meetpass.api.many_solves import build_effort, build_venue
from meetpass.document.period import refuse_period
from meetpass.model.errors import NOWHERE, InputError, Option
from meetpass.model.times import parse_duration
from meetpass.studies.arguments import parsed
from meetpass.studies.stress import REPLAN_WORK, Disturbance, Request, Stress, run

MAX_DAYS = 100_000
MAX_ARRIVALS = 5_000_000


def stress(
    source: Input,
    *,
    days: int = 100,
    share: float = 0.3,
    mean: float | str = 5,
    tolerance: float | str = 5,
    replan: bool = True,
    time_limit: float | None = None,
    work: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    cluster: str | None = None,
    on_progress: Callable[[int, int], None] | None = None,
    stop: threading.Event | None = None,
) -> Stress:
    """Run a timetable through many days of random delays, in its planned order and replanned.

    Args:
        source: A timetable, or a scenario to solve first.
        days: How many days to draw.
        share: The chance that a train loses time by itself on a day.
        mean: The mean of that loss: minutes, or text such as "90s".
        tolerance: How late an arrival may be and still count as on time.
        replan: Whether to replan each day as well, which takes most of the time.
        time_limit: Seconds for each replan. Results then depend on the machine.
        work: The effort of each replan; 2,000 unless ``time_limit`` is given.
        seed: Picks the delays, and the search's random choices.
        workers, cluster, on_progress, stop: As for ``loops``.

    Raises:
        InputError: The timetable or an argument is wrong.
        NoTimetableError: The scenario has no timetable to test.
    """
    effort = build_effort(time_limit, work, seed, REPLAN_WORK)
    venue = build_venue(workers, cluster, on_progress, stop)
    days = whole_number("days", days, 1, MAX_DAYS)
    share = number("share", share, 0, 1, "a share")
    disturbance = Disturbance(share, part_of_a_day("mean", mean))
    within, scenario = parsed(Option("tolerance"), parse_duration, tolerance), load_scenario(source)
    with named_in_errors(source):
        refuse_period(scenario.period, "a stress test")
        if not scenario.trains:
            raise InputError(
                "there are none to delay.", place=NOWHERE.at("trains"), fix="Add some."
            )
    if days * len(scenario.trains) > MAX_ARRIVALS:
        raise wrong(
            "days",
            f"{days:,} days of {len(scenario.trains):,} trains are past the limit of "
            f"{MAX_ARRIVALS:,} arrivals.",
            "Draw fewer days.",
        )
    request = Request(days=days, disturbance=disturbance, tolerance=within, replan=replan)
    return run(scenario, request, effort, venue)

"""The questions about a line or a network as a whole: what it can take, and where to build."""

import numbers
import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

from meetpass.api.arguments import (
    build_options,
    find_objective,
    number,
    part_of_a_day,
    whole_number,
    wrong,
)
from meetpass.api.files import (
    Input,
    load_scenario,
    named_in_errors,
)
from meetpass.api.many_solves import build_effort, build_venue
from meetpass.document.entries import Objective
from meetpass.model.errors import Option, quote, suggest
from meetpass.model.times import format_clock, parse_clock
from meetpass.studies import capacity as measuring
from meetpass.studies import loops as siting
from meetpass.studies.arguments import parsed
from meetpass.studies.capacity import Capacity
from meetpass.studies.loops import LoopRanking
from meetpass.studies.loops.sites import KINDS
from meetpass.timetable import as_timetable

MAX_GROUP = 100
MAX_RUNS = 100
MAX_LENGTH = 1_000_000


def capacity(
    source: Input,
    *,
    class_: str | None = None,
    corridor: str | Sequence[str] | None = None,
    maintenance: float | str = 0,
    reliability: float = 1,
    group: int = 2,
    window: tuple[str, str] | None = None,
    further: bool = True,
    time_limit: float | None = None,
    workers: int | None = None,
    seed: int = 0,
    work: int | None = None,
    stop: threading.Event | None = None,
) -> Capacity:
    """Find how many trains the line can take, and how much of that its timetable uses.

    Args:
        source: A scenario or a timetable, the path of its file, or its keys as a dictionary.
        class_: The class of train to count in; by default, the slowest.
        corridor: On a network, the line to study, or the stations of a way. By default every line
            is measured, and further trains run along the busiest.
        maintenance: The part of each day without trains: minutes, or text such as "2h".
        reliability: The share of the remaining time that can be relied on, such as 0.9.
        group: How many trains follow each other before the direction changes.
        window: The clock times between which to study the timetable; by default, its first day.
        further: Whether to fill the timetable with further trains, which takes a few seconds.
        time_limit: Seconds for the whole study, at most; by default, 30.
        workers: How many cores solve a scenario that has no times; by default, all.
        seed: Picks the search's random choices.
        work: A limit on the effort of that solve.
        stop: Set it, from any thread, to end with the further trains found so far.
    """
    options = replace(build_options(time_limit, workers, seed, work), stop=stop)
    request = measuring.Request(
        class_=None if class_ is None else str(class_),
        corridor=corridor,
        maintenance=part_of_a_day("maintenance", maintenance),
        reliability=number("reliability", reliability, 0.01, 1, "a share"),
        group=whole_number("group", group, 1, MAX_GROUP),
        window=_window(window),
        further=further,
    )
    scenario = load_scenario(source)
    with named_in_errors(source):
        answer = measuring.run(scenario, request, options)
    return replace(answer, timetable=answer.timetable and as_timetable(answer.timetable))


def loops(
    source: Input,
    *,
    add: int = 1,
    at: Iterable[str | float] | str | float = (),
    build: Iterable[str] | str = (),
    corridor: str | Sequence[str] | None = None,
    length: float | None = None,
    objective: Objective | None = None,
    runs: int = siting.RUNS,
    time_limit: float | None = None,
    work: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    cluster: str | None = None,
    on_progress: Callable[[int, int], None] | None = None,
    stop: threading.Event | None = None,
) -> LoopRanking:
    """Rank where to add a loop, lengthen one or double the track, by solving again with each.

    Args:
        source: A scenario, the path of its file, or its keys as a dictionary.
        add: How many works to build together.
        at: The places to compare: stations, km such as 12.5 or "Main km 12.5", or sections as
            "A..B". By default every halt, or on a large network those on the busiest track.
        build: What to compare: "loop", "lengthen", "double", or several of them.
        corridor: On a network, compare every site on this line, or on the way through stations.
        length: Metres of each new or lengthened loop; by default, enough for every train.
        objective: What to minimise, in place of the scenario's own objective.
        runs: How many seeds show the spread of a value that is not proved optimal.
        time_limit: Seconds for the longest solves; an option gets an eighth of them. Results
            then depend on the machine.
        work: The effort of each option's solve; 50,000 unless ``time_limit`` is given.
        seed: Picks the search's random choices.
        workers: How many processes solve; by default, one for each core.
        cluster: The address of a Dask scheduler, whose workers then solve instead.
        on_progress: Called with the number of solves done, and the number known so far.
        stop: Set it, from any thread, to raise ``CancelledError``. The same call then resumes.

    Raises:
        InputError: The scenario or an argument is wrong.
        NoTimetableError: Neither the line nor any option has a timetable.
    """
    effort = build_effort(time_limit, work, seed, siting.SOLVE_WORK)
    venue = build_venue(workers, cluster, on_progress, stop)
    for kind in (kinds := _several(build)):
        if kind not in KINDS:
            raise wrong("build", f"there is no {quote(kind)}.", suggest(str(kind), KINDS))
    if length is not None:
        length = number("length", length, 1, MAX_LENGTH, "a number of metres")
    request = siting.Request(
        add=whole_number("add", add, 1, 1000),
        places=_several(at),
        kinds=kinds,
        corridor=corridor,
        length=length,
        runs=whole_number("runs", runs, 1, MAX_RUNS),
    )
    scenario = load_scenario(source)
    scenario = replace(scenario, objective=find_objective(objective) or scenario.objective)
    with named_in_errors(source):
        return siting.run(scenario, request, effort, venue)


def _several(given: Any) -> tuple[Any, ...]:
    if isinstance(given, str | numbers.Real):
        return (given,)
    return () if given is None else tuple(given)


def _window(given: object) -> tuple[int, int] | None:
    if given is None:
        return None
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise wrong("window", f'{quote(given)} is not two times, such as ("06:00", "09:00").')
    opens, closes = (parsed(Option("window"), parse_clock, time) for time in given)
    if closes <= opens:
        raise wrong(
            "window",
            f"{format_clock(closes)} is not after {format_clock(opens)}.",
            'Give the start first; past midnight, hours go on, as in "25:30".',
        )
    return opens, closes

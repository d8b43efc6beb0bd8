"""Lists the new train's paths, or what is in the way, and writes each into the timetable."""

import math
from dataclasses import replace
from itertools import islice

from meetpass.document.scenario import Scenario, with_added_train
from meetpass.document.timings import to_timings
from meetpass.model.collecting import seldom_collecting
from meetpass.model.instance import Times
from meetpass.model.limits import MAX_CLOCK
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.solver.verdict import SolverFault, own_conflicts
from meetpass.studies.insert.answer import Insertion, TrainPath
from meetpass.studies.insert.finder import Finder, Slot
from meetpass.studies.insert.moving import make_room
from meetpass.studies.insert.obstacles import list_obstacles
from meetpass.studies.insert.request import Request
from meetpass.studies.parts import as_facts, lacks_tracks
from meetpass.studies.replan.study import conclude
from meetpass.timetable import as_timetable

LEAST_SECONDS = 0.4  # the paths are worth a short overrun
CONCLUDING = 0.25  # the share of a limit that is kept for taking back needless moves
# The least that moving the others takes, and writing that down, in checks of the whole timetable.
CHECKS_TO_MOVE, CHECKS_TO_CONCLUDE = 3, 1


@seldom_collecting
def run(timetable: Scenario, request: Request, options: Options) -> Insertion:
    """A time limit covers it all, and the list of paths gets half if the others may move too."""
    clock, limit = Clock(options), options.time_limit
    seconds = math.inf if limit is None else max(limit / (1 + request.move), LEAST_SECONDS)
    listing = Clock(Options(time_limit=seconds, stop=options.stop))
    finder = Finder(timetable.instance, request.journey, request.window, listing)
    remaining, slots, paths, checking = finder.slots(), [], [], 0.0
    for slot in islice(remaining, request.paths):
        began = clock.elapsed
        slots.append(slot)
        paths.append(_path(timetable, request, slot))
        if len(paths) == 1:  # the last path too must be checked in time
            listing.keep_back(checking := clock.elapsed - began)
    answer = Insertion(
        train=request.train,
        window=request.window,
        paths=tuple(paths),
        more=next(remaining, None) is not None,
        _plan=as_timetable(timetable),
    )
    if not slots and not finder.is_cut_short:
        blocking, obstacles = list_obstacles(finder)
        nearest = tuple(_path(timetable, request, slot) for slot in _nearest(finder))
        answer = replace(answer, obstacles=obstacles, blocking=blocking, nearest=nearest)
    if not request.move:
        return replace(answer, cut_short=finder.is_cut_short)
    moved = None
    clock.keep_back(CHECKS_TO_CONCLUDE * checking)
    left = math.inf if limit is None else clock.share().time_limit or 0
    is_too_late = clock.is_stopped() or left + LEAST_SECONDS < CHECKS_TO_MOVE * checking
    if not is_too_late:
        moved = _moved(timetable, request, finder, slots[0].times if slots else None, clock)
    cut_short = finder.is_cut_short or is_too_late
    return replace(answer, moved=moved or next(iter(paths), None), cut_short=cut_short)


def _with_path(timetable: Scenario, request: Request, times: Times) -> Scenario:
    timings = to_timings(timetable.instance.network, request.journey, times)
    train = replace(request.train, ready=times.clock[0], times=timings)
    return with_added_train(timetable, train)


def _path(timetable: Scenario, request: Request, slot: Slot) -> TrainPath:
    """The path in the whole timetable, where it passes the checker."""
    times = Times.at(slot.times.clock) if lacks_tracks(timetable.instance) else slot.times
    written = as_timetable(_with_path(timetable, request, times))
    among_facts = as_facts(timetable.instance).with_train(written.instance.journeys[-1], times)
    if conflicts := own_conflicts(among_facts):
        raise SolverFault(conflicts[0].message)
    return TrainPath(timetable=written, earliest=slot.first, latest=slot.last)


def _moved(
    timetable: Scenario, request: Request, finder: Finder, unmoved: Times | None, clock: Clock
) -> TrainPath | None:
    """Nobody moves unless the new train gains by it."""
    is_timed = clock.options.time_limit is not None
    options = clock.share(1 / (1 - CONCLUDING)) if is_timed else clock.options
    if (room := make_room(timetable.instance, finder, unmoved, options)) is None:
        return None
    situation, found = room
    times = found.timetable.times[-1]
    leaves, arrives = times.clock[0], times.clock[-1]
    if unmoved and not (
        leaves > unmoved.clock[0] if request.window.by_arrival else arrives < unmoved.clock[-1]
    ):
        return None
    options = clock.share() if is_timed else options
    day = conclude(_with_path(timetable, request, times), situation, found, options)
    return TrainPath(
        timetable=day.timetable,
        earliest=leaves,
        latest=leaves,
        price=day.delay,
        orders=tuple(order for order in day.orders if request.train.id not in order.trains),
        lateness=day.lateness,
    )


def _nearest(finder: Finder) -> list[Slot]:
    """The next path on each side of the window, nearer first."""
    if finder.gives_up():
        return []
    window = finder.window
    later, earlier = (
        Finder(finder.facts, finder.journey, replace(window, opens=a, closes=b), finder.clock)
        for a, b in ((window.closes + 1, MAX_CLOCK), (0, window.opens - 1))
    )
    first = later.earliest(0 if window.by_arrival else later.window.opens)
    found = [
        earlier.latest(earlier.window.closes if window.by_arrival else MAX_CLOCK, 0),
        first and later.latest(first.clock[-1], first.clock[0]),
    ]
    finder.is_cut_short |= earlier.is_cut_short or later.is_cut_short

    def distance(times: Times) -> int:
        time = times.clock[-1 if window.by_arrival else 0]
        return max(window.opens - time, time - window.closes)

    ordered = sorted(filter(None, found), key=distance)
    return [Slot(times, times.clock[0], times.clock[0]) for times in ordered]

"""Makes room for the new train by moving the others, as ``replan`` would."""

import math
from dataclasses import replace

from meetpass.model.errors import NoTimetableError
from meetpass.model.instance import Instance, Times
from meetpass.model.objectives import value_of
from meetpass.model.times import round_up
from meetpass.model.unhindered import as_wished
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.studies.insert.finder import Finder
from meetpass.studies.nearby import is_large, solve_nearby, with_usual_time
from meetpass.studies.parts import attempt, revised, with_tracks
from meetpass.studies.replan import Request
from meetpass.studies.replan.search import Found
from meetpass.studies.replan.situation import Situation

USUAL_SECONDS = 2.0


def make_room(
    timetable: Instance, finder: Finder, unmoved: Times | None, options: Options
) -> tuple[Situation, Found] | None:
    """A replanned day whose last train is the new one, as a fact. ``unmoved`` is its best path now.

    It minimises the others' weighted delay, plus the new train's weight times its distance from the
    wanted time. The solver cannot price leaving early, so for arrival it tries a few departures.
    """
    plan, window = with_tracks(timetable), finder.window
    departures = [round_up(window.opens, finder.step)]
    if window.by_arrival:
        first, last = window.opens - finder.quickest, window.closes - finder.quickest
        wished = [last, (first + last) // 2, first, first - finder.quickest]
        wished += [unmoved.clock[0]] if unmoved else []
        departures = sorted({max(0, time) // finder.step * finder.step for time in wished})
    clock = Clock(with_usual_time(options, plan, USUAL_SECONDS))
    others, found = replace(Situation(plan, Request()).instance, now=None), list[Instance]()
    least = 0.0  # the seconds that a solve has been seen to need, however short its limit
    # The latest departure goes first, as a time limit may leave room for no other.
    for later, ready in enumerate(reversed(departures)):
        began, left = clock.elapsed, clock.share().time_limit or math.inf
        if later and (clock.is_up() or left < least):
            break
        share = clock.share(len(departures) - later)
        if each := _solve(others, finder, ready, unmoved, share):
            found.insert(0, each)
        if (seconds := clock.elapsed - began) > (share.time_limit or math.inf):
            least = seconds
    if not found:
        return None
    head_start = finder.journey.weight * window.by_arrival / 60
    best = min(found, key=lambda each: value_of(each) - head_start * each.times[-1].clock[0])
    path = best.times[-1]
    journey = revised(finder.journey, ready=path.clock[0], fixed=True)
    situation = Situation(plan.with_train(journey, path), Request())
    return situation, Found(situation.instance.with_times(best.times))


def _solve(
    others: Instance, finder: Finder, ready: int, unmoved: Times | None, options: Options
) -> Instance | None:
    window, journey = finder.window, revised(finder.journey, ready=ready)
    journey = replace(journey, due=journey.unhindered)
    if window.by_arrival:
        journey = replace(journey, due=window.closes, not_after=window.closes)
    instance = others.with_train(window.apply(journey), unmoved or Times())
    try:
        near = is_large(others) and solve_nearby(as_wished(instance), [len(others.times)], options)
        return (near or attempt(instance, options)).timetable
    except NoTimetableError:
        return None

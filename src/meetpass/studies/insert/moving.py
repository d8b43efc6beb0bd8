"""Makes room for the new train by moving the others, as ``replan`` would."""

from dataclasses import replace

from meetpass.document.entries import Train
from meetpass.document.scenario import Scenario, with_times, with_wishes
from meetpass.model.errors import NoTimetableError
from meetpass.model.objectives import value_of
from meetpass.model.times import round_up
from meetpass.solver.options import Options
from meetpass.studies.attempts import attempt
from meetpass.studies.insert.finder import Finder, Times
from meetpass.studies.precedence import with_tracks
from meetpass.studies.replan import Replan, conclude
from meetpass.studies.replan.incidents import Incidents
from meetpass.studies.replan.search import Found
from meetpass.studies.replan.situation import Situation

USUAL_SECONDS = 2.0


def make_room(finder: Finder, unmoved: Times | None, options: Options) -> Replan | None:
    """The others' new times, with the new train last. ``unmoved`` is its best path as they are.

    It minimises their weighted delay, plus the new train's weight times its distance from the
    wanted time. The solver cannot price leaving early, so for arrival it tries a few departures.
    """
    plan, window = with_tracks(finder.timetable), finder.window
    departures = [round_up(window.opens, finder.step)]
    if window.by_arrival:
        first, last = window.opens - finder.quickest, window.closes - finder.quickest
        wished = [last, (first + last) // 2, first, first - finder.quickest]
        wished += [unmoved[0].goes] if unmoved else []
        departures = sorted({max(0, time) // finder.step * finder.step for time in wished})
    if options.work is None or options.time_limit is not None:
        seconds = USUAL_SECONDS if options.time_limit is None else options.time_limit
        options = replace(options, time_limit=seconds / len(departures))
    found = [
        each for ready in departures if (each := _solve(finder, plan, ready, unmoved, options))
    ]
    if not found:
        return None
    head_start = finder.journey.weight * window.by_arrival / 60
    best = min(
        found, key=lambda each: value_of(each.instance) - head_start * each.trains[-1].times[0].goes
    )
    return _as_replan(finder, plan, best, options)


def _with_train(plan: Scenario, train: Train) -> Scenario:
    return replace(plan, trains=(*plan.trains, train), result=None)


def _solve(
    finder: Finder, plan: Scenario, ready: int, unmoved: Times | None, options: Options
) -> Scenario | None:
    window, wished = (
        finder.window,
        with_wishes(_with_train(plan, replace(finder.train, ready=ready))),
    )
    scenario = Situation(wished, Incidents()).scenario
    train = replace(scenario.trains[-1], times=unmoved or ())
    if window.by_arrival:
        train = replace(train, due=window.closes, not_after=window.closes)
    try:
        trains = (*scenario.trains[:-1], train)
        return attempt(window.apply(replace(scenario, trains=trains)), options)
    except NoTimetableError:
        return None


def _as_replan(finder: Finder, plan: Scenario, best: Scenario, options: Options) -> Replan:
    """With the new train's path as a fact, this is a replanned day like any other."""
    path = best.trains[-1].times
    train = replace(finder.train, ready=path[0].goes, times=path, fixed=True)
    situation = Situation(_with_train(plan, train), Incidents())
    times = [each.times for each in best.trains]
    answer = conclude(
        situation, Found(with_times(situation.scenario, times), None, None, ()), options
    )
    *others, _ = answer.timetable.trains
    return replace(
        answer,
        timetable=replace(answer.timetable, trains=(*others, replace(train, fixed=False))),
        orders=tuple(order for order in answer.orders if train.id not in order.trains),
    )

"""Finds the least delay, takes back every needless change, and writes the answer."""

from meetpass.document.scenario import Scenario
from meetpass.model.collecting import seldom_collecting
from meetpass.model.objectives import value_of
from meetpass.solver.options import Options
from meetpass.studies.budget import Budget
from meetpass.studies.replan.amending import amend
from meetpass.studies.replan.answer import Replan
from meetpass.studies.replan.orders import list_orders
from meetpass.studies.replan.request import Request
from meetpass.studies.replan.restoring import restore
from meetpass.studies.replan.search import Found, find_best
from meetpass.studies.replan.situation import Situation
from meetpass.timetable import as_timetable


@seldom_collecting
def run(timetable: Scenario, request: Request, options: Options) -> Replan:
    budget = Budget(options)
    situation = Situation(timetable.instance, request)
    return _conclude(timetable, situation, find_best(situation, budget), budget)


def conclude(timetable: Scenario, situation: Situation, found: Found, options: Options) -> Replan:
    """``timetable`` is the document of the situation's plan."""
    return _conclude(timetable, situation, found, Budget(options))


def _conclude(timetable: Scenario, situation: Situation, found: Found, budget: Budget) -> Replan:
    best, swaps = restore(found, situation.published, budget)
    amended, warnings = amend(timetable, situation, best)
    rows = zip(best.journeys, best.times, situation.published, strict=True)
    return Replan(
        timetable=as_timetable(amended),
        orders=tuple(list_orders(situation, best, swaps)),
        lateness={j.id: a.clock[-1] - b.clock[-1] for j, a, b in rows if a.clock != b.clock},
        delay=float(value_of(best)),
        bound=None if found.bound is None else float(found.bound),
        kept_delay=None if found.kept is None else float(value_of(found.kept)),
        kept_misses=found.kept_misses,
        warnings=tuple(warnings),
    )

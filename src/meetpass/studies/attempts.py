"""A solve that may well find nothing, where the caller has something else to try."""

from meetpass.document.scenario import Scenario
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.solver.scenario import search_scenario


def attempt(scenario: Scenario, options: Options) -> Scenario:
    """The best timetable found, or a ``NoTimetableError`` that says only whether it is proved."""
    return search_scenario(scenario, Clock(options), explain=False)

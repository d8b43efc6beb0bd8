"""A solve that may well find nothing, where the caller has something else to try."""

from dataclasses import replace
from typing import Any

from meetpass.model.scenario import Scenario
from meetpass.solver.clock import Clock
from meetpass.solver.options import Options
from meetpass.solver.scenario import search_scenario


class _TerseClock(Clock):
    """Has time for the search, and none to explain why no timetable exists."""

    def limits(self) -> Any:
        return replace(super().limits(), should_stop=super().is_stopped)

    def is_stopped(self) -> bool:
        return True


def attempt(scenario: Scenario, options: Options) -> Scenario:
    """The best timetable found, or a ``NoTimetableError`` that says only whether it is proved."""
    return search_scenario(scenario, _TerseClock(options))

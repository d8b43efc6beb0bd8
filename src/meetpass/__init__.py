"""Plan trains on single-track railways.

>>> import meetpass
>>> timetable = meetpass.solve("line.toml")  # doctest: +SKIP
>>> meetpass.write(timetable, "graph.svg")  # doctest: +SKIP
"""

from importlib import import_module
from typing import TYPE_CHECKING

from meetpass.moved import keep_old_names

if TYPE_CHECKING:
    from meetpass.api import check, convert, example, read, solve, write
    from meetpass.appraisal import capacity, loops, stress
    from meetpass.clock_face import expand
    from meetpass.dispatch import insert, replan
    from meetpass.document.scenario import Scenario
    from meetpass.model.conflicts import Conflict, Report
    from meetpass.model.displib import DisplibProblem, DisplibSolution
    from meetpass.model.errors import InputError, NoTimetableError
    from meetpass.model.fleet import Fleet
    from meetpass.model.traffic import Meet, Wait
    from meetpass.schedule import SidingSchedule, siding
    from meetpass.solver.options import Progress
    from meetpass.studies.capacity import Capacity
    from meetpass.studies.insert import Insertion, TrainPath
    from meetpass.studies.loops import LoopRanking
    from meetpass.studies.replan import Order, Replan
    from meetpass.studies.stress import Stress
    from meetpass.timetable import Timetable

    __version__: str

__all__ = [
    "Capacity",
    "Conflict",
    "DisplibProblem",
    "DisplibSolution",
    "Fleet",
    "InputError",
    "Insertion",
    "LoopRanking",
    "Meet",
    "NoTimetableError",
    "Order",
    "Progress",
    "Replan",
    "Report",
    "Scenario",
    "SidingSchedule",
    "Stress",
    "Timetable",
    "TrainPath",
    "Wait",
    "capacity",
    "check",
    "convert",
    "example",
    "expand",
    "insert",
    "loops",
    "read",
    "replan",
    "siding",
    "solve",
    "stress",
    "write",
]

# Each name is imported when it is first used, so that `meetpass --help` answers at once.
_HOMES = {
    "api": ("check", "convert", "example", "read", "solve", "write"),
    "appraisal": ("capacity", "loops", "stress"),
    "studies.capacity": ("Capacity",),
    "studies.loops": ("LoopRanking",),
    "dispatch": ("insert", "replan"),
    "studies.insert": ("Insertion", "TrainPath"),
    "studies.replan": ("Order", "Replan"),
    "studies.stress": ("Stress",),
    "clock_face": ("expand",),
    "model.fleet": ("Fleet",),
    "model.conflicts": ("Conflict", "Report"),
    "model.displib": ("DisplibProblem", "DisplibSolution"),
    "model.errors": ("InputError", "NoTimetableError"),
    "document.scenario": ("Scenario",),
    "model.traffic": ("Meet", "Wait"),
    "solver.options": ("Progress",),
    "timetable": ("Timetable",),
    "schedule": ("SidingSchedule", "siding"),
}


keep_old_names()


def _find(name: str) -> object:
    if name == "__version__":
        from importlib import metadata

        try:
            return metadata.version("meetpass")
        except metadata.PackageNotFoundError:
            return "0+uninstalled"
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"meetpass.{module}"), name)
    raise AttributeError(f"module 'meetpass' has no attribute {name!r}")


if not TYPE_CHECKING:  # or a type checker would accept any misspelt name
    __getattr__ = _find


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
